/* A caller hands the halves of its buffer to a helper that has no design. */
static void negate(int *v, int count)
{
    while (count-- > 0) {
        *v = -*v;
        v++;
    }
}

/* dspcheck: reads and writes v[0..n-1]; requires 0 <= n && n <= 65536 */
void negate_halves(int *v, int n)
{
    int half = (n + 1) / 2;
    negate(v, half);
#ifdef DEFECT
    negate(v + half, half);
#else
    negate(v + half, n / 2);
#endif
}
