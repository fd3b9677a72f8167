// flags: --strict
/* dspcheck: reads src[0..n-1]; writes dst[0..n/2-1]; requires n % 2 == 0 */
void halve(const short *src, short *dst, int n);

static short in[64], out[32], small[31];

void fits(void) { halve(in, out, 64); }

void short_buffer(void)
{
    halve(in, small, 64); // want `error: halve writes 1 element past the end of small.*dst\[0\.\.n/2-1\].*the design of halve is here`
}

void odd(void)
{
    halve(in, out, 63); // want `error: this call breaks what halve requires: n % 2 == 0`
}

void wrapper(short *x, int n) { halve(x, out, 2 * n); }

int unknown_length(void);

void unsure(void)
{
    halve(in, out, 2 * unknown_length()); // want `warning: halve is not proved to stay inside in`
}
