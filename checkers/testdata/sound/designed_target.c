// flags: --strict
// One of the targets of a call has a design, and the other is not known.
typedef void filler(int *, int);
filler *installed(void);
static volatile int custom;
static int block[4];

/* dspcheck: writes p[0..n-1] */
void fill(int *p, int n);

int main(void)
{
    filler *f = custom ? installed() : fill;
    f(block, 5); // want `(warning|error): `
}
