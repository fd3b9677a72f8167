/* Keeps every second sample in a scratch array of half the length. */
static short pcm[33];

static int energy(const short *x, int n)
{
#ifdef DEFECT
    short half[n / 2];
#else
    short half[(n + 1) / 2];
#endif
    int m = 0, sum = 0;
    for (int i = 0; i < n; i += 2)
        half[m++] = x[i];
    while (m--)
        sum += half[m];
    return sum;
}

int main(void) { return energy(pcm, 33); }
