/* Lists the bits that are set. */
#include <stdint.h>
static volatile uint32_t pending = 0xffffffffu;
#ifdef DEFECT
static char list[31];
#else
static char list[32];
#endif
int main(void)
{
    int n = 0, i = 0;
    for (uint32_t m = pending; m; m >>= 1, i++)
        if (m & 1) list[n++] = i;
    return 0;
}
