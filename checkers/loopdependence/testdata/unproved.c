// flags: --strict
// Neither proved nor broken.

void offset(int *a, int k, int n)
{
#pragma GCC ivdep // want `warning: the promise of GCC ivdep is not proved: a flow dependence on a is not ruled out`
    for (int i = 0; i < n; i++)
        a[i] = a[i + k];
}

void stride(int *a, int rows, int columns, int pitch)
{
#pragma omp parallel for // want `warning: .* not proved`
    for (int i = 0; i < rows; i++)
        for (int j = 0; j < columns; j++)
            a[i * pitch + j] = 0;
}

void scatter(int *a, const int *where, int n)
{
#pragma omp simd // want `warning: .* not proved`
    for (int i = 0; i < n; i++)
        a[where[i]]++;
}

void lock(void), unlock(void);
int count;
void guarded(int n)
{
#pragma omp parallel for // want `warning: .* not proved`
    for (int i = 0; i < n; i++) {
        lock();
        count++;
        unlock();
    }
#pragma omp parallel for // want `warning: .* not proved`
    for (int i = 0; i < n; i++) {
#pragma omp atomic
        count++;
    }
}

void counted(short *a, int n)
{
#pragma MUST_ITERATE(8) // want `warning: .* the trip count is not known to fit`
    for (int i = 0; i < n; i++)
        a[i] = 0;
#pragma omp simd safelen(sizeof(int)) // want `warning: .* not a constant`
    for (int i = 4; i < n; i++)
        a[i] = a[i - 4];
}
