/* Product of a packed lower triangle and a vector. */
/* dspcheck: reads t[0..n*(n+1)/2-1], x[0..n-1]; writes y[0..n-1];
             requires 1 <= n && n <= 4096 */
void lower_times(const float *t, const float *x, float *y, int n)
{
    for (int i = 0; i < n; i++) {
        float sum = 0;
        for (int j = 0; j <= i; j++)
            sum += *t++ * x[j];
#ifdef DEFECT
        sum += 0.5f * *t;
#else
        sum += 0.5f * t[-1];
#endif
        y[i] = sum;
    }
}
