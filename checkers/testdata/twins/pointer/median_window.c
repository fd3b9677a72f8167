/* Keeps a sorted window by insertion and reads its middle. */
static volatile int sensor = 3;

static int median(int n)
{
    int sorted[9];
    for (int i = 0; i < n; i++) {
        int v = sensor - i, j = i;
#ifdef DEFECT
        while (j >= 0 && sorted[j - 1] > v) {
#else
        while (j > 0 && sorted[j - 1] > v) {
#endif
            sorted[j] = sorted[j - 1];
            j--;
        }
        sorted[j] = v;
    }
    return sorted[n / 2];
}

int main(void) { return median(9) == 0; }
