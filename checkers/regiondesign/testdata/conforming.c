// flags: --strict

static int partition(int *a, int n)
{
    int pivot = a[n - 1], below = 0;
    for (int i = 0; i < n - 1; i++)
        if (a[i] < pivot) {
            int t = a[below];
            a[below++] = a[i];
            a[i] = t;
        }
    a[n - 1] = a[below];
    a[below] = pivot;
    return below;
}

/* dspcheck: reads and writes a[0..n-1] */
void quicksort(int *a, int n)
{
    if (n < 2)
        return;
    int at = partition(a, n);
    quicksort(a, at);
    quicksort(a + at + 1, n - at - 1);
}

/* dspcheck: reads and writes a[0..n-1] */
void overlong(int *a, int n)
{
    if (n < 2)
        return;
    int at = partition(a, n);
    overlong(a, at);
    overlong(a + at + 1, n - at); // want `(error|warning): overlong writes 1 element past the end of a\[0\.\.n-1\]`
}

static int least(int a, int b) { return a < b ? a : b; }

/* dspcheck: reads a[0..n*n-1], b[0..n*n-1]; writes c[0..n*n-1];
             requires 0 <= n && n <= 4096 && 1 <= block && block <= 4096 */
void blocked_product(const float *a, const float *b, float *c, int n, int block)
{
    for (int i0 = 0; i0 < n; i0 += block)
        for (int k0 = 0; k0 < n; k0 += block)
            for (int j0 = 0; j0 < n; j0 += block)
                for (int i = i0; i < least(i0 + block, n); i++)
                    for (int k = k0; k < least(k0 + block, n); k++)
                        for (int j = j0; j < least(j0 + block, n); j++)
                            c[i * n + j] += a[i * n + k] * b[k * n + j];
}

/* dspcheck: reads a[0..(n-1)*row+n-1], b[0..(n-1)*row+n-1]; writes c[0..(n-1)*row+n-1];
             requires 1 <= n && n <= row && row <= 4096 */
void product_by_quarters(const float *a, const float *b, float *c, int n, int row)
{
    int h = n / 2;
    if (h == 0) {
        *c += *a * *b;
        return;
    }
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 2; j++)
            for (int k = 0; k < 2; k++)
                product_by_quarters(a + h * (i * row + k), b + h * (k * row + j), c + h * (i * row + j), h, row);
}
