/* Partitions around the last element. */
static volatile int less = 1;
static int v[64];

static int partition(int *a, int lo, int hi)
{
    int i = lo;
#ifdef DEFECT
    for (int j = lo; j <= hi; j++)
#else
    for (int j = lo; j < hi; j++)
#endif
        if (less) {
            int t = a[i];
            a[i++] = a[j];
            a[j] = t;
        }
    int t = a[i];
    a[i] = a[hi];
    a[hi] = t;
    return i;
}

int main(void) { return partition(v, 0, 63) < 0; }
