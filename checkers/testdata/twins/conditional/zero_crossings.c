/* Records rising crossings; two cannot follow one another. */
static volatile int adc = 1;
#ifdef DEFECT
static int times[49];
#else
static int times[50];
#endif

static int crossings(int *list, int n)
{
    int count = 0;
    for (int i = 0; i < n; i++)
        if (adc > 0) {
            list[count++] = i;
            i++;
        }
    return count;
}

int main(void) { return crossings(times, 100) == 0; }
