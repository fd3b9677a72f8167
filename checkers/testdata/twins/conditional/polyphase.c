/* A rational resampler that takes an input whenever its phase passes the ratio. */
#ifdef DEFECT
static float in[80], out[120], taps[3];
#else
static float in[81], out[120], taps[3];
#endif

static void convert(const float *x, float *y, int n, int up, int down)
{
    int phase = 0;
    for (int i = 0; i < n; i++) {
        *y++ = (x[0] + x[1]) * taps[phase];
        phase += down;
        if (phase >= up) {
            phase -= up;
            x++;
        }
    }
}

int main(void) { convert(in, out, 120, 3, 2); return 0; }
