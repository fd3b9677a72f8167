/* Averages 2x2 pixels of a plane, with a pointer on each of two lines. */
#include <stdint.h>
static uint8_t plane[48 * 31], half[24 * 15];

static void halve(const uint8_t *in, uint8_t *out, int w, int h)
{
#ifdef DEFECT
    for (int y = 0; y < h; y += 2) {
#else
    for (int y = 0; y + 1 < h; y += 2) {
#endif
        const uint8_t *top = in + y * w, *low = top + w;
        for (int x = 0; x < w / 2; x++) {
            *out++ = (uint8_t)((top[0] + top[1] + low[0] + low[1] + 2) >> 2);
            top += 2;
            low += 2;
        }
    }
}

int main(void) { halve(plane, half, 48, 31); return 0; }
