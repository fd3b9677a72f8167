#include "dsp.h"

void fir(const int16_t *x, const int16_t *coef, int16_t *y, int taps, int n)
{
    while (n-- > 0) {
        const int16_t *px = x++;
        const int16_t *pc = coef;
        int64_t sum = 0;

        for (int k = 0; k < taps; k++)
            sum += (int32_t)*px++ * *pc++;
        *y++ = (int16_t)(sum >> 15);
    }
}

void decimate(const int16_t *src, int16_t *dst, int n)
{
    for (int i = 0; i < n / 2; i++)
        dst[i] = (int16_t)((src[2 * i + 1] + src[2 * i + 2]) / 2);
}
