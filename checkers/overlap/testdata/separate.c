// flags: --strict
static short work[128];

/* dspcheck: reads src[0..n-1]; writes dst[0..n/2-1]; requires n >= 0; separate src, dst */
void decimate(const short *src, short *dst, int n);

/* dspcheck: separate a, b */
void opaque(short *a, short *b);

/* dspcheck: separate src, dst */
static void negate(const short *src, short *dst, int n)
{
    for (int i = 0; i < n; i++)
        dst[i] = (short)-src[i];
}

/* dspcheck: reads src[0..n-1]; writes dst[0..n/2-1]; requires n >= 0; separate src, dst */
static void wrapper(const short *src, short *dst, int n) { decimate(src, dst, n); }

void by_regions(void)
{
    decimate(work + 32, work, 64);
    decimate(work + 31, work, 64); // want `error: src and dst, which decimate needs separate, overlap in work.*src covers work\[31..94\], and dst covers work\[0..31\].*the clause is here`
}

void once_for_a_call(void)
{
    wrapper(work, work + 64, 64);
    wrapper(work, work + 63, 64); // want `error: src and dst, which wrapper needs separate, overlap`
}

void by_pointers(void)
{
    opaque(work, work + 1);
    opaque(work, work); // want `error: a and b, which opaque needs separate, overlap`
}

void by_body(void)
{
    negate(work, work + 8, 8);
    negate(work, work + 7, 8); // want `error: src and dst, which negate needs separate, overlap`
}
