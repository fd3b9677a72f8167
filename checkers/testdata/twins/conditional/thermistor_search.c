/* Bisects a calibration table, then interpolates. */
static volatile int adc = 4000;
static int curve[33];

static int lookup(const int *t, int n, int v)
{
#ifdef DEFECT
    int lo = 0, hi = n;
#else
    int lo = 0, hi = n - 1;
#endif
    while (hi - lo > 1) {
        int mid = (lo + hi) / 2;
        if (t[mid] <= v)
            lo = mid;
        else
            hi = mid;
    }
    return t[lo] + t[hi];
}

int main(void) { return lookup(curve, 33, adc); }
