/* Block FIR over an instance structure, two outputs at a time. */
#include <stdint.h>
struct fir { uint16_t taps; float *state; const float *coef; };

/* dspcheck: reads s->coef[0..s->taps-1], s->state[0..s->taps+n-2];
             writes dst[0..n-1];
             requires s->taps >= 1 && n >= 1 && n <= 65536 */
void fir_block(const struct fir *s, float *dst, uint32_t n)
{
    const float *window = s->state;
    for (uint32_t pairs = n >> 1; pairs > 0; pairs--) {
        const float *x = window, *h = s->coef;
        float a = 0, b = 0, x0 = *x++;
        for (uint32_t k = s->taps; k > 0; k--) {
            float c = *h++, x1 = *x++;
            a += x0 * c;
            b += x1 * c;
            x0 = x1;
        }
        *dst++ = a;
        *dst++ = b;
        window += 2;
    }
    if (n & 1) {
#ifdef DEFECT
        const float *x = window + 1;
#else
        const float *x = window;
#endif
        float a = 0;
        for (uint32_t k = 0; k < s->taps; k++)
            a += *x++ * s->coef[k];
        *dst = a;
    }
}
