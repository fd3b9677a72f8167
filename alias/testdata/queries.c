/* A comment "answer: p, q" is a query on the line where it stands. */
#include <stdlib.h>
#include <string.h>

int a[8], b[8];
void unseen(void *);

void parameters(int *p, int *q)
{
    int local;
    /* may: p, q */
    /* may: p, a */
    /* no: p, &local */
    /* no: p, p + 1 */
    /* may: p, (char *)p + 1 */
    /* must: &p[2], p + 2 */
    if (p == q)
        unseen(0); /* must: p, q */
    else
        unseen(0); /* no: p, q */
    if (!p) {
        /* no: p, q */
    }
}

void indices(int i, int j)
{
    /* may: &a[i], &a[j] */
    /* no: &a[i], &b[j] */
    /* no: &a[2 * i], &a[2 * j + 1] */
    if (i < j) {
        /* no: a + i, a + j */
    }
}

void wraps(unsigned char i)
{
    unsigned char j = i + 128;
    j += 128;
    /* may: a + i, a + j */
}

void correlated(int c)
{
    int *p = a, *q = b;
    if (c) p = b;
    /* may: p, q */
    if (c) q = a;
    /* no: p, q */
}

void ping_pong(int n)
{
    int *in = a, *out = b;
    while (n--) {
        int *t = in;
        in = out;
        out = t;
    }
    /* no: in, out */
    /* may: in, a */
}

void lockstep(int *p, int n)
{
    int *q = p, *ahead = p + 1;
    for (int i = 0; i < n; i++) {
        /* must: q, p + i */
        /* no: q, ahead */
        q++, ahead++;
    }
}

struct pair { int *x, *y; };

void memory(struct pair *other)
{
    struct pair s = {a, b}, t;
    /* no: s.x, s.y */
    memcpy(&t, &s, sizeof t);
    /* must: t.y, b */
    unseen(&s);
    /* may: s.x, s.y */
    /* must: t.x, a */
    s.x = a;
    other->x = b;
    /* must: s.x, a */
}

void clobbered(struct pair *s, struct pair *t, int *volatile *port)
{
    s->x = a;
    t->x = b;
    /* may: s->x, a */
    /* must: t->x, b */
    *port = a;
    /* may: *port, a */
}

void blocks(int n)
{
    int *old = 0, *p = 0;
    for (int i = 0; i < n; i++) {
        old = p;
        p = malloc(4);
        /* no: old, p */
    }
}

static int *last(int *p, int n) { return p + n - 1; }

static void callee(int *p, int *q)
{
    for (int i = 0; i < 8; i++)
        p[i] = q[i]; /* no: p, q */
}

void caller(void)
{
    int *p = last(a, 8);
    callee(a, b); /* must: p, &a[7] */
}

void layouts(int c, int n)
{
    int *p = a, *q = a;
    int table[] = {
        1, 2, /* must: p, q */
    };
    switch (c) {
    case 0:
        p = b;
    case 1: /* may: p, q */
        break;
    default: unseen(table); /* must: p, q */
    }
    p = q = a;
    if (c) {
        p = b;
    } else { /* must: p, q */
        p = b;
    }
    do
        q = b; /* may: p, q */
    while (n--);
    do { q++; }
    while (0);
    if (c)
        if (n)
            p = q; /* no: p, q */
        else
            p = q;
    else
        p = q;
    unseen(p +
           1); /* must: p, q */
#ifdef UNDEFINED
    if (c) {
#else
    if (c) {
        p = a;
        /* no: p, q */
#endif
    }
    goto done;
done: /* may: p, q */
    return;
}

static void small(int *p, int *q)
{
    *p = *q; /* may: p, q */
    *q = 0; /* must: p, a */
}

void inlines(void) { small(a, b); small(a, a); }

int scanf(const char *, ...);

void scans(void)
{
    struct { char name[4]; int n, *p; } s;
    s.p = a;
    scanf("%d", &s.n);
    /* must: s.p, a */
    scanf("%s", s.name);
    /* may: s.p, a */
}

void one_line(int *p) { p++; } /* no: p, p + 1 */
