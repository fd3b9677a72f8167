/* dspcheck: reads and writes t[0..n*(n+1)/2-1]; requires 1 <= n && n <= 1000 */
void factor(float *t, int n)
{
    float *row = t;
    for (int i = 0; i < n; i++) {
        const float *other = t;
        for (int j = 0; j <= i; j++) {
            for (int k = 0; k < j; k++)
                row[j] -= row[k] * other[k];
            row[j] *= other[j];
#ifdef DEFECT
            other += j + 2;
#else
            other += j + 1;
#endif
        }
        row += i + 1;
    }
}

#ifdef RUN
#include <stdlib.h>
int main(void) { float *t = calloc(10, 4); factor(t, 4); free(t); }
#endif
