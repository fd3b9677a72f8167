/* Resamples by a fixed-point phase with linear interpolation. */
#include <stdint.h>
#ifdef DEFECT
static int16_t in[147], out[160];
#else
static int16_t in[148], out[160];
#endif

static void resample(const int16_t *x, int16_t *y, int n, uint32_t step)
{
    uint32_t phase = 0;
    for (int i = 0; i < n; i++) {
        const int16_t *p = x + (phase >> 16);
        int32_t frac = phase & 0xffff;
        y[i] = (int16_t)(p[0] + ((p[1] - p[0]) * frac >> 16));
        phase += step;
    }
}

int main(void) { resample(in, out, 160, 60211); return 0; }
