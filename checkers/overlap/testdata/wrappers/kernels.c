#include <string.h>
#include "kernels.h"

static void scale_by(short *dst, const short *src, int n, int gain)
{
    for (int i = 0; i < n; i++)
        dst[i] = (short)(src[i] * gain);
}

void scale(short *restrict dst, const short *restrict src, int n) { scale_by(dst, src, n, 2); }

void stage(short *out, const short *in, int n)
{
    if (n > 0)
        scale(out, in, n);
}

void delay_init(struct delay *d, short *line, int length)
{
    d->line = line;
    d->length = length;
}

void delay_advance(struct delay *d, int block)
{
    memcpy(d->line, d->line + block, d->length * sizeof *d->line);
}

void delay_feed(struct delay *d, const short *in, int block)
{
    memcpy(d->line + d->length, in, block * sizeof *in);
}
