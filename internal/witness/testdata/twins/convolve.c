/* Full convolution with clipped inner bounds. */
/* dspcheck: reads x[0..nx-1], h[0..nh-1]; writes y[0..nx+nh-2];
             requires 1 <= nx && nx <= 65536 && 1 <= nh && nh <= 65536 */
void convolve(const float *x, int nx, const float *h, int nh, float *y)
{
    for (int i = 0; i < nx + nh - 1; i++) {
#ifdef DEFECT
        int first = i >= nh ? i - nh : 0;
#else
        int first = i >= nh ? i - nh + 1 : 0;
#endif
        int last = i < nx ? i : nx - 1;
        float sum = 0;
        for (int k = first; k <= last; k++)
            sum += x[k] * h[i - k];
        y[i] = sum;
    }
}
