/* Reorders the input of an FFT with a reversed counter. */
static float x[256];

static void reorder(float *v, int n)
{
    int j = 0;
    for (int i = 1; i < n; i++) {
#ifdef DEFECT
        int bit = n;
#else
        int bit = n >> 1;
#endif
        for (; j & bit; bit >>= 1)
            j ^= bit;
        j ^= bit;
        if (i < j) {
            float t = v[i];
            v[i] = v[j];
            v[j] = t;
        }
    }
}

int main(void) { reorder(x, 256); return 0; }
