// A call that passes nothing is not where the fix belongs.
static int table[8], count;

static void fill(int n)
{
    for (int i = 0; i < n; i++)
        table[i] = i;
}

static void work(void)
{
    for (int round = 0; round < 2; round++)
        fill(count); // want `error: fill writes 1 element past the end of table`
}

int main(void)
{
    count = 9;
    work();
    return 0;
}
