/* Counts in reversed bit order, by subtraction. */
#ifdef DEFECT
static float x[63];
#else
static float x[64];
#endif
int main(void)
{
    int j = 0, n = 64;
    for (int i = 0; i < n; i++) {
        x[j] = i;
        int k = n / 2;
        while (k && k <= j) { j -= k; k /= 2; }
        j += k;
    }
    return 0;
}
