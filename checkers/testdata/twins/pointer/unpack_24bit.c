/* Widens packed 24-bit I2S samples to 32 bits. */
#include <stdint.h>
static uint8_t dma[3 * 96];
static int32_t pcm[96];

static void widen(const uint8_t *in, int32_t *out, unsigned bytes)
{
    const uint8_t *end = in + bytes;
    while (in < end) {
        uint32_t v = in[0] | (uint32_t)in[1] << 8 | (uint32_t)in[2] << 16;
#ifdef DEFECT
        v |= (uint32_t)in[3] << 24;
#else
        v <<= 8;
#endif
        *out++ = (int32_t)v;
        in += 3;
    }
}

int main(void) { widen(dma, pcm, sizeof dma); return pcm[0]; }
