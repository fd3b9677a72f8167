/* Splits interleaved frames into planes. */
/* dspcheck: reads in[0..frames*channels-1]; writes out[0..frames*channels-1];
             requires 1 <= channels && channels <= 8 && 0 <= frames && frames <= 4096 */
void split(const int *in, int *out, int frames, int channels)
{
    for (int c = 0; c < channels; c++) {
#ifdef DEFECT
        const int *p = in + c * frames;
#else
        const int *p = in + c;
#endif
        for (int f = frames; f > 0; f--) {
            *out++ = *p;
            p += channels;
        }
    }
}

#ifdef RUN
#include <stdlib.h>
int main(void)
{
    for (int c = 1; c < 5; c++)
        for (int f = 1; f < 6; f++) {
            int *x = calloc(c * f, 4), *y = calloc(c * f, 4);
            split(x, y, f, c);
            free(x); free(y);
        }
}
#endif
