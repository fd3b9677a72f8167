/* Takes bytes from a ring in at most two copies. */
#include <string.h>

/* dspcheck: reads ring[0..size-1]; writes dst[0..n-1];
             requires tail < size && n <= size && size <= 32768 */
unsigned fifo_read(const char *ring, unsigned size, unsigned tail, char *dst, unsigned n)
{
    unsigned first = size - tail;
    if (first > n)
        first = n;
    memcpy(dst, ring + tail, first);
#ifdef DEFECT
    memcpy(dst + first, ring, n);
#else
    memcpy(dst + first, ring, n - first);
#endif
    return (tail + n) % size;
}

#ifdef RUN
#include <stdlib.h>
int main(void)
{
    for (unsigned t = 0; t < 6; t++)
        for (unsigned n = 1; n <= 6; n++) {
            char *r = calloc(6, 1), *d = calloc(n, 1);
            fifo_read(r, 6, t, d, n);
            free(r); free(d);
        }
}
#endif
