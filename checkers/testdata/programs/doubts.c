// flags: --strict
// A doubt stands at its access, unless the access has a region and a call is to blame.
int next_index(void);

static void scatter(int *a, int *b, int n)
{
    for (int i = 0; i < n; i++) {
        a[next_index()] = 0; // want `warning: this write is not proved to stay inside first`
        b[next_index()] = 0; // want `warning: this write is not proved to stay inside second`
    }
}

static void clear(int *a, int n)
{
    for (int i = 0; i < n; i++)
        a[i] = 0;
}

int main(void)
{
    static int first[8], second[8];
    scatter(first, second, 8);
    clear(first, next_index()); // want `warning: clear is not proved to stay inside first`
    return 0;
}
