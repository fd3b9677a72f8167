/* The Levinson recursion, updating both ends of the coefficients at once. */
enum { ORDER = 10 };
#ifdef DEFECT
static float r[ORDER], a[ORDER];
#else
static float r[ORDER + 1], a[ORDER];
#endif

static void solve(float *lpc, const float *ac, int p)
{
    for (int i = 0; i < p; i++) {
        float k = ac[i + 1];
        for (int j = 0; j < i; j++)
            k += lpc[j] * ac[i - j];
        lpc[i] = k;
        for (int j = 0; j < (i + 1) >> 1; j++) {
            float lo = lpc[j], hi = lpc[i - 1 - j];
            lpc[j] = lo + k * hi;
            lpc[i - 1 - j] = hi + k * lo;
        }
    }
}

int main(void) { solve(a, r, ORDER); return 0; }
