// flags: --strict
// What the arguments decide is reported at the call.

static void scale(short *dst, const short *src, int n)
{
#pragma MUST_ITERATE(4, , 4)
#pragma GCC ivdep
    for (int i = 0; i < n; i++)
        dst[i] = src[i] / 2;
}

static void shift(short *a, int by)
{
#pragma omp simd
    for (int i = 8; i < 16; i++)
        a[i] = a[i + by];
}

static void through(short *a, int by) { shift(a, by); }

short x[64], y[64];

void fine(void)
{
    scale(x, y, 64);
    scale(x, x, 64);
    scale(x, x + 1, 32);
    through(x, 3);
}

void faulty(void)
{
    scale(x + 1, x, 32); // want `error: with these arguments, a flow dependence on x breaks the promise of GCC ivdep in scale`
    scale(x, y, 30);     // want `error: with these arguments, a trip count of 30 .*the promise is here`
    through(y, -3);      // want `error: with these arguments, a flow dependence on y`
}
