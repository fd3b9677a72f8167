/* Transposes in tiles whose last ones are short. */
enum { R = 13, C = 21 };
static float a[R * C], t[R * C];
#define MIN(x, y) ((x) < (y) ? (x) : (y))

static void tiles(const float *src, float *dst, int rows, int cols)
{
    for (int r0 = 0; r0 < rows; r0 += 4)
        for (int c0 = 0; c0 < cols; c0 += 4)
            for (int r = r0; r < MIN(r0 + 4, rows); r++)
#ifdef DEFECT
                for (int c = c0; c < MIN(c0 + 4, cols + 1); c++)
#else
                for (int c = c0; c < MIN(c0 + 4, cols); c++)
#endif
                    dst[c * rows + r] = src[r * cols + c];
}

int main(void) { tiles(a, t, R, C); return 0; }
