/* All-pole synthesis over four subframes; the history lies before the output. */
enum { ORDER = 10, SUB = 40 };
static short residual[4 * SUB], lpc[4 * (ORDER + 1)];

static void synthesise(const short *a, const short *x, short *y, int n)
{
    for (int i = 0; i < n; i++) {
        int s = *x++ * a[0];
        const short *past = y;
        for (int j = 1; j <= ORDER; j++)
            s -= a[j] * *--past;
        *y++ = (short)(s >> 12);
    }
}

int main(void)
{
    short speech[ORDER + 4 * SUB] = { 0 };
    const short *a = lpc;
    for (int at = 0; at < 4 * SUB; at += SUB) {
#ifdef DEFECT
        synthesise(a, residual + at, speech + ORDER - 1 + at, SUB);
#else
        synthesise(a, residual + at, speech + ORDER + at, SUB);
#endif
        a += ORDER + 1;
    }
    return 0;
}
