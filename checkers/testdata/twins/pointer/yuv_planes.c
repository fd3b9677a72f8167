/* Reads a chroma sample for each pair of rows and columns. */
#include <stdint.h>
enum { W = 18, H = 10 };
#ifdef DEFECT
static uint8_t picture[W * H * 3 / 2 - 1], rgb[W * H];
#else
static uint8_t picture[W * H * 3 / 2], rgb[W * H];
#endif

static void convert(const uint8_t *p, uint8_t *out, int w, int h)
{
    const uint8_t *u = p + w * h, *v = u + w * h / 4;
    for (int y = 0; y < h; y++)
        for (int x = 0; x < w; x++)
            *out++ = p[y * w + x] + u[(y >> 1) * (w >> 1) + (x >> 1)] + v[y / 2 * (w / 2) + x / 2];
}

int main(void) { convert(picture, rgb, W, H); return 0; }
