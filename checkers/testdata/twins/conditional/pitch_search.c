/* Correlates a frame with its own past, at each lag. */
enum { MAX_LAG = 143, FRAME = 40 };


static int best_lag(const short *x, int lo, int hi)
{
    int best = lo, top = -1;
    for (int lag = lo; lag <= hi; lag++) {
        const short *p = x, *q = x - lag;
        int sum = 0;
        for (int i = 0; i < FRAME; i++)
            sum += *p++ * *q++;
        if (sum >= top) {
            top = sum;
            best = lag;
        }
    }
#ifdef DEFECT
    return x[-best - 1];
#else
    return x[-best];
#endif
}

int main(void)
{
    short speech[MAX_LAG + FRAME] = {0};
    return best_lag(speech + MAX_LAG, 20, MAX_LAG);
}
