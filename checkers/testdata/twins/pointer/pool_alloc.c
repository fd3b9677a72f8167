/* Carves aligned blocks out of a pool. */
#include <stddef.h>
#include <string.h>
static unsigned char pool[100];
static size_t used;

static void *take(size_t n)
{
    n = (n + 7) & ~(size_t)7;
#ifdef DEFECT
    if (used > sizeof pool)
#else
    if (used + n > sizeof pool)
#endif
        return NULL;
    void *p = pool + used;
    used += n;
    return p;
}

int main(void)
{
    for (int i = 0; i < 20; i++) {
        void *p = take(13);
        if (p)
            memset(p, 0, 13);
    }
    return 0;
}
