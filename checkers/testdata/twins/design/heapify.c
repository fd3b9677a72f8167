static void sift(int *a, unsigned root, unsigned end)
{
    unsigned child;
    while ((child = 2 * root + 1) < end) {
        if (child + 1 < end && a[child] < a[child + 1])
            child++;
        if (a[root] >= a[child])
            return;
        int t = a[root];
        a[root] = a[child];
        a[child] = t;
        root = child;
    }
}

/* dspcheck: reads and writes a[0..n-1] */
void heap_sort(int *a, unsigned n)
{
    for (unsigned i = n / 2; i-- > 0;)
        sift(a, i, n);
    while (n > 1) {
        int t = a[0];
#ifdef DEFECT
        a[0] = a[n--];
#else
        a[0] = a[--n];
#endif
        a[n] = t;
        sift(a, 0, n);
    }
}

#ifdef RUN
#include <stdlib.h>
int main(void) { int *v = calloc(7, 4); heap_sort(v, 7); free(v); }
#endif
