/* dspcheck: reads x[0..taps-1], h[0..(taps+1)/2-1]; requires 1 <= taps && taps <= 1024 */
float fold(const float *x, const float *h, int taps)
{
    const float *back = x + taps - 1;
    float y = 0;
    while (x < back)
        y += *h++ * (*x++ + *back--);
#ifdef DEFECT
    if (x >= back)
#else
    if (x == back)
#endif
        y += *h * *x;
    return y;
}

#ifdef RUN
#include <stdlib.h>
int main(void) { float *x = calloc(8, 4), *h = calloc(4, 4); fold(x, h, 8); free(x); free(h); }
#endif
