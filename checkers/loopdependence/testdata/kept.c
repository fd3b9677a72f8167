// flags: --strict
// Promises that hold, and are proved.

void even_from_odd(int *v)
{
#pragma GCC ivdep
    for (int i = 0; i < 30; i++)
        v[i * i + i] = v[2 * i + 1] + 1;
}

void fold(int *v, int n)
{
#pragma omp simd
    for (int i = 0; i < n; i++)
        v[i] += v[2 * n - 1 - i];
}

void packed_rows(int *t, int n)
{
#pragma omp parallel for
    for (int i = 0; i < n; i++)
        for (int j = 0; j <= i; j++)
            t[i * (i + 1) / 2 + j] = i;
}

void forward(float *a, float *b, int n)
{
#pragma omp simd
    for (int i = 1; i < n; i++) {
        a[i] = a[i + 1];
        b[i] = a[i - 1];
    }
}

#define LANES (2 * 4)
void far_enough(float *a, int n)
{
#pragma omp simd safelen(LANES)
    for (int i = 8; i < n; i++)
        a[i] = a[i - 8];
#pragma vector_for(4)
    for (int i = 4; i < n; i++)
        a[i] = a[i - 4];
}

float total;
float clauses(const float *a, float *bins, int n)
{
    float peak = 0, t, last = 0, scratch[2];
    int i, j, k = 0;
#pragma omp parallel for reduction(max: peak) reduction(+: total, bins[0:2]) private(t, j, scratch) lastprivate(last) linear(k: 2)
    for (i = 0; i < n; i++) {
        t = a[k];
        k += 2;
        for (j = 0; j < 2; j++)
            bins[j] += scratch[j] = t;
        if (t > peak)
            peak = t;
        total += last = t;
    }
    return peak + last;
}

void collapsed(int a[8][8])
{
    int i, j;
#pragma omp parallel for collapse(2)
    for (i = 0; i < 8; i++)
        for (j = 0; j < 8; j++)
            a[i][j] = i + j;
}

int sums(const int *a, int n)
{
    int s = 0;
#pragma GCC ivdep
    for (int i = 0; i < n; i++)
        s += a[i];
#pragma vector_for
    for (int i = 0; i < n; i++)
        s -= a[i];
    return s;
}

/* dspcheck: requires n >= 8 && n % 4 == 0 */
void counted(short *a, int n)
{
#pragma MUST_ITERATE(8, , 4)
    for (int i = 0; i < n; i++)
        a[i] = 0;
#pragma loop_count(16, 16)
    for (int i = 0; i < 16; i++)
        a[i] = 1;
}

void no_promise(int *a, int n)
{
#pragma UNROLL(4)
#pragma clang loop vectorize(enable)
    for (int i = 1; i < n; i++)
        a[i] = a[i - 1];
}
