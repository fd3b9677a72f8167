// flags: --strict
void fill(int *p, int n);
void fill_pairs(int *p, int pairs);
void advance(int **cursor, int n);
int total(const int *x, int n);

static int scratch[10];

int fits(void)
{
    int *p = scratch;
    void (*volatile kernel)(int *, int) = fill;

    fill_pairs(scratch, 5);
    advance(&p, 4);
    advance(&p, 6);
    kernel(scratch, 10);
    return total(scratch, 10);
}

void through_a_wrapper(void)
{
    fill_pairs(scratch, 6); // want `error: fill_pairs writes up to 2 elements past the end of scratch.*lib.c:12: through this call of fill.*lib.c:6: the write is here`
}

void by_address(void)
{
    int *p = scratch;
    advance(&p, 4);
    advance(&p, 7); // want `error: advance writes 1 element past the end of scratch`
}

int by_recursion(void)
{
    return total(scratch, 11); // want `error: total reads 1 element past the end of scratch`
}
