/* dspcheck: reads and writes x[0..2*n-1]; reads w[0..n-1]; requires 2 <= n && n <= 4096 && (n & (n - 1)) == 0 */
void fft(float *x, const float *w, int n)
{
    int stride = 1;
    for (int span = n / 2; span > 0; span >>= 1, stride <<= 1)
        for (int j = 0; j < span; j++)
#ifdef DEFECT
            for (int i = j; i <= n; i += 2 * span) {
#else
            for (int i = j; i < n; i += 2 * span) {
#endif
                x[2 * i] += x[2 * (i + span) + 1] * w[2 * j * stride + 1];
            }
}

#ifdef RUN
#include <stdlib.h>
int main(void) { float *x = calloc(16, 4), *w = calloc(8, 4); fft(x, w, 8); free(x); free(w); }
#endif
