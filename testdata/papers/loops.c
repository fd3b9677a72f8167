/* The loops that the papers on chains of recurrences solve, written afresh. */

void table1(char *a, char *b, char *c, char *d, int n)
{
    char *p = a, *q = b + 2 * n, *r = c, *s = d;
    for (int i = 0; i < n; i++) {
        *p++ = 1;
        *q = 1;
        q -= 2;
        *r = 1;
        r += i;
        *s = 1;
        s += 2 * i;
    }
}

void powers(char *a, int n)
{
    for (int i = 0; i < n; i++)
        a[1 << i] = 1;
}

void figure9(char *a, const char *b, int n, int j)
{
    char *p = a;
    const char *q = b + n;
    if (j < 0)
        return;
    for (int i = 0; i < n; i++) {
        p += j++;
        *p++ = *q--;
    }
}

void lsp_az(char *f, const char *lsp)
{
    f += 2;
    lsp += 2;
    for (int i = 2; i <= 5; i++) {
        *f = f[-2];
        for (int j = 1; j < i; j++, f--)
            *f += f[-2] - *lsp * f[-1];
        *f -= *lsp;
        f += i;
        lsp += 2;
    }
}

void fft(char *x)
{
    int span = 32, groups = 1;
    for (int s = 0; s < 6; s++) {
        char *p = x, *q = x + span;
        for (int i = 0; i < groups; i++) {
            for (int j = 0; j < span; j++)
                *p++ += *q++;
            p += span;
            q += span;
        }
        groups *= 2;
        span /= 2;
    }
}

/* The step of p depends on data, so it has a least and a greatest chain. */
void figure6(char *a, char *b, int n)
{
    static volatile int choice = 1;
    char *p = a, *q = b;
    for (int i = 0; i < n; i++) {
        *p = *q;
        q += i;
        p += choice ? i + 1 : 1;
    }
}

void parabola(char *a)
{
    for (int i = 0; i <= 20; i++)
        a[i * (20 - i)] = 1;
}

void degree5(char *t, int n)
{
    int a = 0, b = 1, c = 0, d = 0;
    for (int i = 0; i < n; i++) {
        t[a] = 1;
        int gap = b - a;
        a = b;
        b += gap + c + 2;
        c += d;
        d += i;
    }
}

void mdg(char *c, char *v, int n, int m)
{
    int ik = 1, jiz = 2;
    for (int i = 0; i < n; i++) {
        for (int k = 0; k < m; k++) {
            int ji = jiz, ikl = ik + m;
            for (int l = i; l < n; l++) {
                c[ji++] += v[ikl];
                ikl += m;
            }
            ik++;
        }
        jiz += n + 1;
    }
}

void trfd(char *x)
{
    enum { M = 6, LEFT = 7 };
    int ij = 0, ijkl = 0;
    for (int i = 1; i <= M; i++)
        for (int j = 1; j <= i; j++) {
            ij++;
            ijkl += i - j + 1;
            for (int k = i + 1; k <= M; k++)
                for (int l = 1; l <= k; l++)
                    x[++ijkl] = 1;
            ijkl += ij + LEFT;
        }
}
