// flags: --strict
static int buffer[256], other[256];
static int large[256000];

static void reverse(int *restrict dst, const int *restrict src, int n)
{
    src += n;
    while (n-- > 0)
        *dst++ = *--src;
}

static void add(int *restrict sum, const int *restrict a, const int *restrict b, int n)
{
    for (int i = 0; i < n; i++)
        sum[i] = a[i] + b[i];
}

static void every_other(int *restrict dst, const int *restrict src, int n)
{
    for (int i = 0; i < n; i++)
        dst[2 * i] = src[2 * i];
}

static void exchange(int *restrict a, int *restrict b)
{
    int t = *a;
    *a = *b;
    *b = t;
}

static void from_buffer(int *restrict dst, int n)
{
    for (int i = 0; i < n; i++)
        dst[i] = buffer[i];
}

void halves(void)
{
    reverse(buffer + 128, buffer, 128);
    reverse(buffer, other, 256);
    reverse(buffer + 127, buffer, 128); // want `error: dst and src, which restrict keeps apart in reverse, overlap in buffer.*dst covers buffer\[127..254\], and src covers buffer\[0..127\]`
    reverse(buffer, buffer, 0);
}

void readers_may_share(void)
{
    add(other, buffer, buffer, 256);
    add(buffer, buffer, other, 256); // want `error: sum and a, .* overlap in buffer`
}

void interleaved(void)
{
    every_other(buffer + 1, buffer, 127);
    every_other(buffer + 2, buffer, 127); // want `error: .* overlap in buffer`
}

void in_a_loop(void)
{
    for (int i = 0; i < 15; i++)
        reverse(buffer + 16 * (i + 1), buffer + 16 * i, 16);
}

int scalars(void)
{
    int x = 1, y = 2;
    exchange(&x, &y);
    exchange(&x, &x); // want `error: a and b, .* overlap in x`
    return x;
}

void by_name(void)
{
    from_buffer(buffer + 8, 8);
    from_buffer(buffer + 7, 8); // want `error: dst and buffer, .* overlap in buffer`
}

// No run gets this far within its budget.
void too_long_to_run(void)
{
    for (int k = 0; k < 1000; k++)
        for (int i = 0; i < 256000; i++)
            large[i] = i;
    reverse(large + 128000, large, 128000);
    reverse(large + 127999, large, 128000); // want `error: .* overlap in large`
}
