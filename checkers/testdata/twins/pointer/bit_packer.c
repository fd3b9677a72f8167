/* Packs 12-bit samples into bytes through an accumulator. */
#include <stdint.h>
static uint16_t samples[51];
#ifdef DEFECT
static uint8_t packed[76];
#else
static uint8_t packed[77];
#endif

static void pack(const uint16_t *s, int n, uint8_t *out)
{
    uint32_t acc = 0;
    int bits = 0;
    for (int i = 0; i < n; i++) {
        acc = acc << 12 | (s[i] & 0xfff);
        bits += 12;
        while (bits >= 8) {
            bits -= 8;
            *out++ = (uint8_t)(acc >> bits);
        }
    }
    if (bits > 0)
        *out = (uint8_t)(acc << (8 - bits));
}

int main(void) { pack(samples, 51, packed); return 0; }
