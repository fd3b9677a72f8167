/* Filters with indices reflected at both edges. */
static float x[32], y[32];

static void smooth(const float *in, float *out, int n)
{
    for (int i = 0; i < n; i++)
        for (int d = -3; d <= 3; d++) {
            int j = i + d;
            if (j < 0)
                j = -j;
            else if (j >= n)
#ifdef DEFECT
                j = 2 * n - j;
#else
                j = 2 * n - 2 - j;
#endif
            out[i] += in[j];
        }
}

int main(void) { smooth(x, y, 32); return 0; }
