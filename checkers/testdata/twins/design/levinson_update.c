/* Turns reflection coefficients into a predictor, updating both ends at once. */
/* dspcheck: reads k[0..order-1]; writes a[0..order-1]; requires 1 <= order && order <= 32 */
void step_up(const float *k, float *a, int order)
{
    for (int i = 0; i < order; i++) {
        a[i] = k[i];
#ifdef DEFECT
        for (int j = 0; j <= (i + 1) >> 1; j++) {
#else
        for (int j = 0; j < (i + 1) >> 1; j++) {
#endif
            float lo = a[j], hi = a[i - 1 - j];
            a[j] = lo + k[i] * hi;
            a[i - 1 - j] = hi + k[i] * lo;
        }
    }
}

#ifdef RUN
#include <stdlib.h>
int main(void)
{
    for (int n = 1; n < 9; n++) {
        float *k = calloc(n, 4), *a = calloc(n, 4);
        step_up(k, a, n);
        free(k); free(a);
    }
}
#endif
