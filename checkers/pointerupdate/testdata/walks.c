#include <stdint.h>

static int16_t block[30];

static void scale(int16_t *p, unsigned n)
{
    for (unsigned fours = (n + 3) / 4; fours > 0; fours--) {
        *p++ /= 2;
        *p++ /= 2;
        *p++ /= 2;
        *p++ /= 2;
    }
}

void unrolled(void)
{
    scale(block, 28);
    scale(block, 30); // want `error: scale writes up to 2 elements past the end of block .*with n = 30 that is block\[0\.\.31\]; block has 30 elements.*the write is here`
}

int steps_over_the_end(void)
{
    int sum = 0;
    for (const int16_t *p = block; p != block + 30; p += 4)
        sum += *p; // want `error: steps_over_the_end reads 3 elements past the end of block.*p moves on by 4 elements`
    return sum;
}

static void clear(int16_t *p, unsigned n)
{
    do
        *p++ = 0;
    while (--n);
}

void wrapped_count(void)
{
    clear(block, 0); // want `error: clear writes 1 element past the end of block.*n wraps to 4294967295`
}

void backwards(void)
{
    for (int16_t *p = block + 29; p >= block; p--)
        p[0] = p[-1]; // want `error: backwards reads 1 element before the start of block`
}

static int16_t copy[30];

void one_count_two_buffers(void)
{
    const int16_t *from = block;
    int16_t *to = copy;
    for (int n = 30; n >= 0; n--)
        *to++ = *from++; // want `error: .* reads 1 element past the end of block.*it also writes 1 element past the end of copy`
}
