/* dspcheck: reads and writes a[lo..hi]; requires 0 <= lo && hi <= 1000000 */
void sort(int *a, int lo, int hi)
{
    if (lo >= hi)
        return;
    int pivot = a[lo + (hi - lo) / 2], i = lo, j = hi;
    while (i <= j) {
        while (i < hi && a[i] < pivot)
            i++;
        while (j > lo && a[j] > pivot)
            j--;
        if (i <= j) {
            int t = a[i];
            a[i++] = a[j];
            a[j--] = t;
        }
    }
    sort(a, lo, j);
#ifdef DEFECT
    sort(a, i, hi + 1);
#else
    sort(a, i, hi);
#endif
}

#ifdef RUN
#include <stdlib.h>
int main(void) { int *v = calloc(5, 4); sort(v, 0, 4); free(v); }
#endif
