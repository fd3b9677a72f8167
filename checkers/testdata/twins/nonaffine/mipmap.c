/* Lays out each level of an image pyramid after the one before. */
#ifdef DEFECT
static unsigned char pyramid[64 * 64 * 4 / 3 - 1];
#else
static unsigned char pyramid[64 * 64 + 32 * 32 + 16 * 16 + 8 * 8 + 4 * 4 + 2 * 2 + 1];
#endif

static void reduce(unsigned char *src, int size)
{
    while (size > 1) {
        unsigned char *dst = src + size * size;
        int half = size / 2;
        for (int y = 0; y < half; y++)
            for (int x = 0; x < half; x++)
                dst[y * half + x] = (src[2 * y * size + 2 * x] + src[(2 * y + 1) * size + 2 * x + 1]) / 2;
        src = dst;
        size = half;
    }
}

int main(void) { reduce(pyramid, 64); return 0; }
