/* Adds windowed frames that overlap by half. */
static float signal[1024], window[128], result[1024];

static void frames(const float *x, float *y, int n, int size, int hop)
{
#ifdef DEFECT
    for (int start = 0; start + hop <= n; start += hop)
#else
    for (int start = 0; start + size <= n; start += hop)
#endif
        for (int i = 0; i < size; i++)
            y[start + i] += x[start + i] * window[i];
}

int main(void) { frames(signal, result, 1024, 128, 64); return 0; }
