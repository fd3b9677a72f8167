/* Sends chunks in a loop made of gotos, and repeats one that fails. */
#include <string.h>
static volatile int failed;
static char data[70], tx[16];

static void send(const char *p, int left)
{
    int n;
next:
#ifdef DEFECT
    n = left > 17 ? 16 : left;
#else
    n = left > 16 ? 16 : left;
#endif
again:
    memcpy(tx, p, n);
    if (failed)
        goto again;
    p += n;
    if ((left -= n) > 0)
        goto next;
}

int main(void) { send(data, 65); return 0; }
