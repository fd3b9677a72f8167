static int scratch[4];

void fill(int *p, int n)
{
    for (int i = 0; i < n; i++)
        p[i] = scratch[i & 3];
}

void fill_pairs(int *p, int pairs)
{
    for (int round = 0; round < 2; round++)
        fill(p, 2 * pairs);
}

void advance(int **cursor, int n)
{
    while (n-- > 0)
        *(*cursor)++ = 0;
}

int total(const int *x, int n)
{
    return n <= 0 ? 0 : x[0] + total(x + 1, n - 1);
}
