/* Folds a window of 2n samples to n, from the middle outwards. */
/* dspcheck: reads x[0..2*n-1]; writes y[0..n-1]; requires n % 2 == 0 && 2 <= n && n <= 2048 */
void fold(const float *x, float *y, int n)
{
    int half = n >> 1;
    const float *up = x + 3 * half, *down = up - 1;
    for (int i = 0; i < half; i++)
        *y++ = -*up++ - *down--;
    up = x;
    down = x + n - 1;
#ifdef DEFECT
    while (up <= down + 1)
#else
    while (up < down)
#endif
        *y++ = *up++ - *down--;
}

#ifdef RUN
#include <stdlib.h>
int main(void)
{
    for (int n = 2; n < 12; n += 2) {
        float *x = calloc(2 * n, 4), *y = calloc(n, 4);
        fold(x, y, n);
        free(x); free(y);
    }
}
#endif
