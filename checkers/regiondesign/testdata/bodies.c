/* dspcheck: reads x[0..n-1]; requires n >= 1 */
int last(const int *x, int n)
{
    return x[n]; // want `error: last reads 1 element past the end of x\[0\.\.n-1\].*if n = 1`
}

/* dspcheck: reads x[0..n-1]; requires n >= 1 */
void spoil(int *x, int n)
{
    x[n - 1] = 0; // want `error: spoil writes to x\[0\.\.n-1\], which the design only lets it read`
}

/* dspcheck: requires n > 4 && n < 3 */ // want `error: no call of never can meet what its design requires`
void never(int n) { (void)n; }

/* dspcheck: reads x[0..count-1] */ // want `error: .*count`
int misnamed(const int *x, int n) { return n ? x[0] : 0; }

/* dspcheck: reads x[0..n-1 */ // want `error: `
int unfinished(const int *x, int n) { return n ? x[0] : 0; }

/* dspcheck: requires 0 <= at && at < 8; ensures result < 8 */ // want `error: advance returns without ensuring result < 8.*at = 7`
int advance(int at) { return at + 1; }
