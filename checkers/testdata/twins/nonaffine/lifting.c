/* One level after another of a lifting wavelet, in place with a growing stride. */
static int x[65];

static void lift(int *v, int n)
{
    for (int step = 1; step < n; step *= 2) {
        for (int i = step; i < n; i += 2 * step)
            v[i] -= (v[i - step] + v[i + step]) / 2;
    }
}

#ifdef DEFECT
int main(void) { lift(x, 66); return 0; }
#else
int main(void) { lift(x, 64); return 0; }
#endif
