/* Keeps one sample in every `factor`. */
/* dspcheck: reads x[0..n-1]; writes y[0..n/factor-1];
             requires 1 <= factor && factor <= 255 && 0 <= n && n <= 65536 */
void decimate(const short *x, short *y, int n, int factor)
{
#ifdef DEFECT
    for (int i = 0; i < n; i += factor)
#else
    for (int i = factor - 1; i < n; i += factor)
#endif
        *y++ = x[i];
}
