/* dspcheck: reads and writes buf[0..mask]; requires mask <= 65535 */
unsigned ring(short *buf, unsigned mask, unsigned at, int n, unsigned delay)
{
    while (n-- > 0) {
#ifdef DEFECT
        buf[at & mask] = buf[(at - delay) & mask] + buf[(at & mask) + 1];
#else
        buf[at & mask] = buf[(at - delay) & mask] + buf[(at + 1) & mask];
#endif
        at++;
    }
    return at;
}

#ifdef RUN
#include <stdlib.h>
int main(void) { short *b = calloc(8, 2); ring(b, 7, 0, 20, 3); free(b); }
#endif
