/* dspcheck: reads band[0..n*(2*w+1)-1], x[0..n-1]; writes y[0..n-1]; requires 1 <= n && n <= 4096 && 0 <= w && w <= 64 */
void banded(const float *band, const float *x, float *y, int n, int w)
{
    for (int i = 0; i < n; i++, band += 2 * w + 1) {
#ifdef DEFECT
        int lo = i > w ? i - w : 0, hi = i + w < n ? i + w : n;
#else
        int lo = i > w ? i - w : 0, hi = i + w < n ? i + w : n - 1;
#endif
        for (int j = lo; j <= hi; j++)
            y[i] += band[j - i + w] * x[j];
    }
}

#ifdef RUN
#include <stdlib.h>
int main(void) { float *b = calloc(15, 4), *x = calloc(5, 4), *y = calloc(5, 4); banded(b, x, y, 5, 1); free(b); free(x); free(y); }
#endif
