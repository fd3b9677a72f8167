/* Correlates a target with each lag of its past. */
/* dspcheck: reads x[0..len-1], y[0..len+lags-2]; writes r[0..lags-1];
             requires 1 <= len && len <= 4096 && 1 <= lags && lags <= 1024 */
void xcorr(const short *x, const short *y, int *r, int len, int lags)
{
    int i;
#ifdef DEFECT
    for (i = 0; i < lags; i += 2) {
#else
    for (i = 0; i < lags - 1; i += 2) {
#endif
        int a = 0, b = 0;
        for (int j = 0; j < len; j++) {
            a += x[j] * y[i + j];
            b += x[j] * y[i + j + 1];
        }
        r[i] = a;
        r[i + 1] = b;
    }
    for (; i < lags; i++) {
        r[i] = 0;
        for (int j = 0; j < len; j++)
            r[i] += x[j] * y[i + j];
    }
}

#ifdef RUN
#include <stdlib.h>
int main(void)
{
    for (int n = 1; n < 6; n++)
        for (int l = 1; l < 6; l++) {
            short *x = calloc(n, 2), *y = calloc(n + l - 1, 2);
            int *r = calloc(l, 4);
            xcorr(x, y, r, n, l);
            free(x); free(y); free(r);
        }
}
#endif
