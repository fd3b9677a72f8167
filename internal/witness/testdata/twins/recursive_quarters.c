/* Divide and conquer by quarters, the last one taking the remainder. */
/* dspcheck: reads and writes d[0..n-1]; requires 0 <= n && n <= 1000000 */
void smooth(int *d, int n)
{
    if (n < 8) {
        for (int i = 0; i < n; i++)
            d[i] /= 2;
        return;
    }
    int q = n / 4;
    smooth(d, q);
    smooth(d + q, q);
    smooth(d + 2 * q, q);
#ifdef DEFECT
    smooth(d + 3 * q, q + n % 4 + 1);
#else
    smooth(d + 3 * q, n - 3 * q);
#endif
}
