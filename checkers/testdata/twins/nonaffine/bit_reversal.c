/* Reorders a buffer by reversed index bits. */
static float re[64], sorted[64];

static unsigned reversed(unsigned v, int bits)
{
    unsigned r = 0;
    while (bits-- > 0) {
        r = r << 1 | (v & 1);
        v >>= 1;
    }
    return r;
}

int main(void)
{
    for (unsigned i = 0; i < 64; i++)
#ifdef DEFECT
        sorted[reversed(i, 7)] = re[i];
#else
        sorted[reversed(i, 6)] = re[i];
#endif
    return 0;
}
