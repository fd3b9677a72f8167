void even_from_even(int *v)
{
#pragma GCC ivdep // want `error: a flow dependence on v breaks the promise of GCC ivdep.*i = 3 writes v\[12\], and i = 5 reads it`
    for (int i = 0; i < 7; i++)
        v[i * i + i] = v[2 * i + 2] + 1;
}

void fold(int *v, int n)
{
#pragma omp simd // want `error: a flow.*with n = 2: i = 0 writes v\[0\], and i = 1 reads it.*the earlier write is here`
    for (int i = 0; i < n; i++)
        v[i] += v[2 * n - 3 - i];
}

void packed_rows(int *t, int n)
{
#pragma omp parallel for // want `error: an output.*i = 0, j = 1 writes t\[1\], and i = 1, j = 0 writes it`
    for (int i = 0; i < n; i++)
        for (int j = 0; j <= i + 1; j++)
            t[i * (i + 1) / 2 + j] = i;
}

void forward_is_not_enough(float *a, int n)
{
#pragma omp parallel for // want `error: an anti dependence on a`
    for (int i = 0; i < n; i++)
        a[i] = a[i + 1];
#pragma omp simd order(concurrent) // want `error: an anti dependence on a`
    for (int i = 0; i < n; i++)
        a[i] = a[i + 1];
#pragma clang loop vectorize(assume_safety) // want `error: .* of assume_safety`
    for (int i = 0; i < n; i++)
        a[i] = a[i + 1];
#pragma no_alias // want `error: .* of no_alias`
    for (int i = 0; i < n; i++)
        a[i] = a[i + 1];
}

#define SIMD _Pragma("omp simd safelen(8)")
void too_near(float *p, unsigned n)
{
    SIMD // want `error: a flow dependence on p`
    for (unsigned i = 0; i < n; i++, p++)
        p[7] = *p;
}

void backward_inside(int a[8][8])
{
#pragma omp simd // want `error: an anti dependence on a`
    for (int i = 0; i < 7; i++)
        for (int j = 0; j < 7; j++)
            a[i][j + 0] = j ? a[i + 1][j - 1] : 0;
}

float no_reduction(const float *a, int n)
{
    float sum = 0;
#pragma omp simd // want `error: a flow dependence on sum.*belongs in a reduction clause`
    for (int i = 0; i < n; i++)
        sum += a[i];
    return sum;
}

void shared_counter(int a[8][8])
{
    int i, j;
#pragma omp parallel for // want `error: an output dependence on j.*no private clause`
    for (i = 0; i < 8; i++)
        for (j = 0; j < 8; j++)
            a[i][j] = 0;
}

void on_data(int *a, const char *hold, int n)
{
#pragma vector_for // want `warning: a flow dependence on a.*the data decides`
    for (int i = 1; i < n; i++)
        if (hold[i])
            a[i] = a[i - 1];
}

/* dspcheck: requires n >= 8 */
void miscounted(short *a, int n)
{
#pragma MUST_ITERATE(8, , 4) // want `error: a trip count of 9 .*with n = 9: .* a multiple of 4`
    for (int i = 0; i < n; i++)
        a[i] = 0;
#pragma MUST_ITERATE(1, 16) // want `error: .*runs 17 times, and the pragma promises at most 16`
    for (int i = 0; i <= 16; i++)
        a[i] = 0;
    int k = 3;
#pragma loop_count(4) // want `error: .*runs 3 times, and the pragma promises at least 4`
    do
        a[k] = 0;
    while (--k);
}
