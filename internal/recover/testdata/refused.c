/* Pointers that must keep walking, wholly or in part. */
#include <stdio.h>

#define NEXT(p) (*(p)++)

static int *cursor;

static void advance(int **p) { ++*p; }
static int step(void) { return 1; }

static int refused(int *a, int n)
{
    int *p = a, *q = a, *r = a, *s = a, *t = a, *volatile v = a;
    int sum = 0;

    for (int i = 0; i < n; i++)
        if (a[i] & 1)
            sum += *p++;
    for (int i = 0; i < n; i++)
        sum += NEXT(q);
    for (int i = 0; i < n; i++, r++)
        advance(&r);
    for (int i = 0; i < n; i++, s += step())
        sum += *s;
    for (int i = 0; i < n; i++, t += a[i] & 1)
        sum += *t;
    for (int i = 0; i < n; i++)
        sum += *v++;
    for (cursor = a; n > 0; n--)
        sum += *cursor++;
    return sum + *r;
}

static int wrapping(const int *p)
{
    unsigned char by = 250;
    int sum = 0;

    for (int i = 0; i < 8; i++, by++) {
        sum += *p;
        p += by;
    }
    return sum;
}

static int configured(const int *p, int n)
{
    int sum = 0;

    for (int i = 0; i < n; i++)
        sum += *p++;
#ifdef EXTRA
    sum += *p++;
#endif
    for (int i = 0; i < n; i++) {
#ifdef EXTRA
        p++;
#endif
        sum += *p++;
    }
    return sum;
}

static int duff(const int *p, int n)
{
    int sum = 0;

    switch (n & 1) {
        do {
        case 0: sum += *p++; /* fall through */
        case 1: sum += *p++;
        } while ((n -= 2) > 0);
    }
    return sum;
}

static int grid[3][4];

static int flat(void)
{
    int *p = grid[0], sum = 0;

    for (int i = 0; i < 12; i++)
        sum += *p++ = i;
    return sum;
}

int main(void)
{
    static int a[2048];

    for (int i = 0; i < 2048; i++)
        a[i] = i % 7;
    printf("%d %d %d %d %d\n", refused(a, 9), wrapping(a), configured(a, 4), duff(a, 5), flat());
    return 0;
}
