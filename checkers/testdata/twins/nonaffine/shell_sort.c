/* Shell sort with halving gaps. */
static volatile int smaller = 1;
static int values[100];

static void sort(int *v, int n)
{
    for (int gap = n / 2; gap > 0; gap /= 2)
        for (int i = gap; i < n; i++) {
            int t = v[i], j = i;
#ifdef DEFECT
            for (; j >= gap - 2 && smaller; j -= gap)
#else
            for (; j >= gap && smaller; j -= gap)
#endif
                v[j] = v[j - gap];
            v[j] = t;
        }
}

int main(void) { sort(values, 100); return 0; }
