/* dspcheck: reads and writes x[0..(1<<order)-1]; requires 0 <= order && order <= 15 */
void hadamard(int *x, int order)
{
    int n = 1 << order;
#ifdef DEFECT
    for (int h = 1; h <= n; h <<= 1)
#else
    for (int h = 1; h < n; h <<= 1)
#endif
        for (int i = 0; i < n; i += h << 1)
            for (int j = i; j < i + h; j++) {
                int a = x[j], b = x[j + h];
                x[j] = a + b;
                x[j + h] = a - b;
            }
}

#ifdef RUN
#include <stdlib.h>
int main(void) { int *x = calloc(8, 4); hadamard(x, 3); free(x); }
#endif
