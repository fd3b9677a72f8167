/* Walks as firmware has them. */
#include <stdint.h>
#include <stdio.h>

struct pair { short re, im; };
struct fir { int taps; const short *coef; };

static void copy(short *dst, const short *src, unsigned n)
{
    while (n--) /* the count is kept */
        *dst++ = *src++;
}

static short *fill(short *p, int n)
{
    for (int i = 0; i < n; i++) {
        *p = (short)i; // the value
        p++;           // the step
    }
    return p;
}

static void unrolled(short *dst, const short *src, uint32_t n)
{
    uint32_t blocks = n >> 1;

    while (blocks > 0U) {
        *dst++ = *src++;
        *dst++ = *src++;
        blocks--;
    }
    blocks = n & 1;
    while (blocks > 0U) {
        *dst++ = *src++;
        blocks--;
    }
}

static int dot(const struct fir *s, const short *x)
{
    const short *c = s->coef;
    int sum = 0, left = s->taps;

    do {
        sum += *c++ * *x--;
    } while (--left);
    return sum;
}

static int power(const struct pair *z, int n)
{
    const struct pair *p, *end = z + n;
    int sum = 0;

    for (p = z; p < end; p++)
        sum += p->re * p[0].re + (*p).im;
    return sum;
}

static int length(const char *text)
{
    const char *p = text;

    while (*p)
        p++;
    return (int)(p - text);
}

static void either(short *p, const short *key, int n)
{
    for (int i = 0; i < n; i++) {
        if (key[i] & 1) {
            *p++ = 1;
            continue;
        }
        p[key[i] & 0] = 2, p += 1;
    }
}

/* The pointer is needed after a loop that it cannot be followed through. */
static int exit_value(const short *p, int n)
{
    int sum = 0;

    for (int i = 0; i < n; i++)
        sum += *p++;
    while (*p > 0)
        p += *p;
    return sum + *p;
}

static void reverse(short *a, int n)
{
    short *p = a + n;

    for (int i = n - 1; i >= 0; i--)
        *--p += (short)i;
}

static void column(short *p, int stride, int n)
{
    for (int i = 0; i < n; i++, p += stride)
        *p = 7;
}

int main(void)
{
    short a[32] = { 0 }, b[32] = { 3, 1, 4, 1, 5, 9, 2, 6 };
    struct pair z[3] = { { 1, 2 }, { 3, 4 }, { 5, 6 } };
    struct fir s = { 4, b };

    copy(a, b, 5);
    *fill(a + 5, 3) = 9;
    *fill(a + 9, -1) = 8;
    unrolled(a + 10, b, 7);
    either(a + 17, b, 4);
    reverse(a, 6);
    column(a + 31, -3, 3);
    printf("%d %d %d %d\n", dot(&s, b + 7), power(z, 3), length("walk"), exit_value(b, 2));
    for (int i = 0; i < 32; i++)
        printf("%d\n", a[i]);
    return 0;
}
