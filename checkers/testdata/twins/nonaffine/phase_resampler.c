/* Linear interpolation with a 16.16 phase. */
#include <stdint.h>
#ifdef DEFECT
static int16_t in[147];
#else
static int16_t in[148];
#endif
static int16_t out[160];

static void resample(const int16_t *x, int16_t *y, int n, uint32_t step)
{
    uint32_t phase = 0;
    while (n--) {
        uint32_t at = phase >> 16;
        int32_t frac = (phase & 0xffff) >> 1;
        *y++ = (int16_t)(x[at] + ((x[at + 1] - x[at]) * frac >> 15));
        phase += step;
    }
}

int main(void) { resample(in, out, 160, (147u << 16) / 160); return 0; }
