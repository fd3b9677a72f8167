/* Finds the segment of a calibration curve. */
static volatile int reading = 5000;
static int knots[33];

static int segment(const int *x, int n, int v)
{
#ifdef DEFECT
    int lo = 0, hi = n;
#else
    int lo = 0, hi = n - 1;
#endif
    while (lo <= hi) {
        int mid = lo + (hi - lo) / 2;
        if (x[mid] < v)
            lo = mid + 1;
        else
            hi = mid - 1;
    }
    return lo;
}

int main(void)
{
    for (int i = 0; i < 33; i++)
        knots[i] = 100 * i;
    return segment(knots, 33, reading) < 0;
}
