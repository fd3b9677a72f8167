/* dspcheck: reads x[0..n-1]; writes y[0..n-w]; requires 1 <= w && w <= n && n <= 65536 */
void average(const int *x, int *y, int n, int w)
{
    const int *tail = x;
    int sum = 0, i;
    for (i = 0; i < w; i++)
        sum += *x++;
    *y++ = sum;
#ifdef DEFECT
    for (; i <= n; i++) {
#else
    for (; i < n; i++) {
#endif
        sum += *x++ - *tail++;
        *y++ = sum;
    }
}

#ifdef RUN
#include <stdlib.h>
int main(void) { int *x = calloc(9, 4), *y = calloc(7, 4); average(x, y, 9, 3); free(x); free(y); }
#endif
