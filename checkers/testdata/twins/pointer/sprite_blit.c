/* Copies a sprite into a frame buffer, skipping the rest of each line. */
#include <stdint.h>
enum { W = 128, H = 64 };
static uint16_t frame[W * H], icon[24 * 16];

static void blit(uint16_t *fb, int x, int y, const uint16_t *s, int w, int h)
{
    uint16_t *d = fb + y * W + x;
    while (h--) {
        for (int i = w; i; i--)
            *d++ = *s++;
#ifdef DEFECT
        d += W;
#else
        d += W - w;
#endif
    }
}

int main(void) { blit(frame, 70, 48, icon, 24, 16); return 0; }
