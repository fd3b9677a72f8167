/* dspcheck: reads x[0..(n-1)/factor]; writes y[0..n-1]; requires 1 <= factor && factor <= 64 && 1 <= n && n <= 65536 */
void hold(const short *x, short *y, int n, int factor)
{
    int phase = 0;
    for (int i = 0; i < n; i++) {
        y[i] = *x;
#ifdef DEFECT
        if (++phase >= factor - 1) {
#else
        if (++phase >= factor) {
#endif
            phase = 0;
            x++;
        }
    }
}

#ifdef RUN
#include <stdlib.h>
int main(void) { short *x = calloc(3, 2), *y = calloc(9, 2); hold(x, y, 9, 3); free(x); free(y); }
#endif
