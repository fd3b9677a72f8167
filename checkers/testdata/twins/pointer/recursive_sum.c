/* Sums a block by halves, with no design. */
static int block[100];

static int sum(const int *x, int n)
{
    if (n <= 1)
        return n ? x[0] : 0;
#ifdef DEFECT
    return sum(x, n / 2) + sum(x + n / 2, n > 2 ? n - n / 2 + (n > 50) : 1);
#else
    return sum(x, n / 2) + sum(x + n / 2, n - n / 2);
#endif
}

int main(void) { return sum(block, 100); }
