/* Draws a glyph into a paged monochrome display, clipped at the right edge. */
#include <stdint.h>
static volatile uint8_t column = 126, row = 63;
static uint8_t screen[128 * 64 / 8];

static void draw(unsigned x, unsigned y)
{
    if (y >= 64)
        return;
    for (unsigned i = 0; i < 5; i++, x++) {
#ifdef DEFECT
        if (x > 128)
#else
        if (x >= 128)
#endif
            break;
        screen[x + y / 8 * 128] |= (uint8_t)(1u << y % 8);
    }
}

int main(void) { draw(column, row); return 0; }
