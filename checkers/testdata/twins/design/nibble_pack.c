/* Packs 4-bit codes two to a byte. */
#include <stddef.h>
#include <stdint.h>

#ifdef DEFECT
/* dspcheck: reads code[0..n-1]; writes out[0..n/2-1]; requires n <= 100000 */
#else
/* dspcheck: reads code[0..n-1]; writes out[0..(n+1)/2-1]; requires n <= 100000 */
#endif
void nibbles(const uint8_t *code, uint8_t *out, size_t n)
{
    for (size_t i = 0; i < n; i++) {
        if (i & 1)
            *out++ |= (uint8_t)(code[i] << 4);
        else
            *out = code[i] & 15;
    }
}

#ifdef RUN
#include <stdlib.h>
int main(void)
{
    for (size_t n = 2; n < 9; n++) {
#ifdef DEFECT
        uint8_t *c = calloc(n, 1), *o = calloc(n / 2, 1);
#else
        uint8_t *c = calloc(n, 1), *o = calloc((n + 1) / 2, 1);
#endif
        nibbles(c, o, n);
        free(c); free(o);
    }
}
#endif
