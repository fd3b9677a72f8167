/* A 3 by 3 gradient over an image with a row stride. */
#include <stdint.h>
enum { W = 40, H = 30, STRIDE = 48 };
static uint8_t image[(H - 1) * STRIDE + W], edges[W * H];

static void gradient(const uint8_t *src, uint8_t *dst, int w, int h, int stride)
{
    for (int y = 1; y < h - 1; y++)
#ifdef DEFECT
        for (int x = 1; x < w; x++) {
#else
        for (int x = 1; x < w - 1; x++) {
#endif
            int sum = 0;
            for (int dy = -1; dy <= 1; dy++)
                for (int dx = -1; dx <= 1; dx++)
                    sum += dx * src[(y + dy) * stride + x + dx];
            dst[y * w + x] = (uint8_t)sum;
        }
}

int main(void) { gradient(image, edges, W, H, STRIDE); return 0; }
