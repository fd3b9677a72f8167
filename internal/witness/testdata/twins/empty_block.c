/* A count-down loop that is tested at the bottom. */
#include <stdint.h>

/* dspcheck: writes dst[0..n-1]; requires n <= 65536 */
void fill(int16_t *dst, int16_t value, uint32_t n)
{
    uint32_t pairs = n >> 1;
#ifndef DEFECT
    if (pairs > 0)
#endif
    do {
        *dst++ = value;
        *dst++ = value;
    } while (--pairs);
    if (n & 1)
        *dst = value;
}
