/* dspcheck: reads and writes x[0..n-1]; requires 1 <= stages && stages <= 12 && n == 1 << stages */
void fft(float *x, int n, int stages)
{
    int groups = 1, span = n / 2;
    for (int s = 0; s < stages; s++) {
        float *top = x;
        for (int g = 0; g < groups; g++) {
#ifdef DEFECT
            for (int j = 0; j <= span; j++)
#else
            for (int j = 0; j < span; j++)
#endif
                top[j] += top[j + span];
            top += 2 * span;
        }
        groups <<= 1;
        span >>= 1;
    }
}

#ifdef RUN
#include <stdlib.h>
int main(void) { float *x = calloc(8, 4); fft(x, 8, 3); free(x); }
#endif
