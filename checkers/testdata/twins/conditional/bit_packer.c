/* Packs 5-bit codes into bytes and flushes the rest. */
#include <stdint.h>
static uint8_t codes[61];
#ifdef DEFECT
static uint8_t packed[61 * 5 / 8];
#else
static uint8_t packed[(61 * 5 + 7) / 8];
#endif

static void pack(const uint8_t *in, uint8_t *out, int n)
{
    uint32_t acc = 0;
    int held = 0;
    for (int i = 0; i < n; i++) {
        acc = acc << 5 | (in[i] & 31);
        held += 5;
        if (held >= 8) {
            held -= 8;
            *out++ = (uint8_t)(acc >> held);
        }
    }
    if (held)
        *out = (uint8_t)(acc << (8 - held));
}

int main(void) { pack(codes, packed, 61); return 0; }
