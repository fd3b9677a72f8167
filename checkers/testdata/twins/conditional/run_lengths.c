/* Expands (count, value) pairs until the line is full. */
#include <stdint.h>
static volatile uint8_t spi = 99;
static uint8_t scan[320];

static void expand(uint8_t *out, int room)
{
    uint8_t *end = out + room;
    while (out < end) {
        int run = (spi & 127) + 1;
        uint8_t value = spi;
#ifdef DEFECT
        if (run > room)
            run = room;
#else
        if (run > end - out)
            run = (int)(end - out);
#endif
        while (run--)
            *out++ = value;
    }
}

int main(void) { expand(scan, sizeof scan); return 0; }
