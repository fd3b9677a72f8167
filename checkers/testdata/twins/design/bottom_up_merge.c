/* dspcheck: reads a[0..n-1]; writes b[0..n-1]; requires 1 <= width && width <= 65536 && 0 <= n && n <= 65536 */
void pass(const int *a, int *b, int n, int width)
{
    for (int lo = 0; lo < n; lo += 2 * width) {
        int mid = lo + width < n ? lo + width : n;
#ifdef DEFECT
        int hi = lo + 2 * width;
#else
        int hi = lo + 2 * width < n ? lo + 2 * width : n;
#endif
        int i = lo, j = mid;
        for (int k = lo; k < hi; k++)
            if (i < mid && (j >= hi || a[i] <= a[j]))
                b[k] = a[i++];
            else
                b[k] = a[j++];
    }
}

#ifdef RUN
#include <stdlib.h>
int main(void) { int *a = calloc(7, 4), *b = calloc(7, 4); pass(a, b, 7, 2); free(a); free(b); }
#endif
