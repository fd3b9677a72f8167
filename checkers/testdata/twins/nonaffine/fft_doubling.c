/* Radix-2 stages with a doubling length and a strided twiddle table. */
enum { N = 128 };
#ifdef DEFECT
static float re[N], twiddle[N / 2 - 1];
#else
static float re[N], twiddle[N / 2];
#endif

static void stages(float *x, int n)
{
    for (int len = 2; len <= n; len <<= 1) {
        int half = len >> 1, step = n / len;
        for (int i = 0; i < n; i += len)
            for (int j = 0; j < half; j++) {
                float t = x[i + j + half] * twiddle[j * step];
                x[i + j + half] = x[i + j] - t;
                x[i + j] += t;
            }
    }
}

int main(void) { stages(re, N); return 0; }
