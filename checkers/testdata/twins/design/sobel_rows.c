/* A vertical gradient over the inside of an image with padded lines. */
/* dspcheck: reads img[0..(h-1)*stride+w-1]; writes out[0..(h-2)*(w-2)-1];
             requires 3 <= w && w <= stride && stride <= 2048 && 3 <= h && h <= 2048 */
void gradient(const unsigned char *img, short *out, int w, int h, int stride)
{
    for (int y = 1; y < h - 1; y++) {
        const unsigned char *p = img + y * stride + 1;
#ifdef DEFECT
        for (int x = 1; x < w; x++, p++)
#else
        for (int x = 1; x < w - 1; x++, p++)
#endif
            *out++ = (short)(p[stride - 1] + 2 * p[stride] + p[stride + 1]
                             - p[-stride - 1] - 2 * p[-stride] - p[-stride + 1]);
    }
}

#ifdef RUN
#include <stdlib.h>
int main(void)
{
    for (int w = 3; w < 7; w++)
        for (int h = 3; h < 6; h++) {
            unsigned char *i = calloc((h - 1) * 8 + w, 1);
            short *o = calloc((h - 2) * (w - 2), 2);
            gradient(i, o, w, h, 8);
            free(i); free(o);
        }
}
#endif
