/* Shell sort with halving gaps. */
static volatile int smaller = 1;

static void sort(int *v, int n)
{
    for (int gap = n / 2; gap > 0; gap /= 2)
        for (int i = gap; i < n; i++) {
            int t = v[i], j = i;
#ifdef DEFECT
            for (; j >= gap - 1 && smaller; j -= gap)
#else
            for (; j >= gap && smaller; j -= gap)
#endif
                v[j] = v[j - gap];
            v[j] = t;
        }
}

int main(void)
{
    int values[100] = {0};
    sort(values, 100);
    return 0;
}
