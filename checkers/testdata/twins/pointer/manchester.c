/* Sends each bit of each byte as two half-bit levels, after a preamble. */
#include <stdint.h>
#ifdef DEFECT
static uint8_t frame[12], levels[7 + 12 * 16];
#else
static uint8_t frame[12], levels[8 + 12 * 16];
#endif

static void encode(const uint8_t *p, int n, uint8_t *out)
{
    for (int i = 0; i < 8; i++)
        *out++ = i & 1;
    while (n--) {
        uint8_t byte = *p++;
        for (uint8_t mask = 0x80; mask; mask >>= 1) {
            *out++ = (byte & mask) != 0;
            *out++ = (byte & mask) == 0;
        }
    }
}

int main(void) { encode(frame, 12, levels); return 0; }
