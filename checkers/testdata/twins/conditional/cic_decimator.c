/* Emits one output in every `rate` inputs, by a countdown. */
#ifdef DEFECT
static int in[1000], out[124];
#else
static int in[1000], out[125];
#endif

static void decimate(const int *x, int n, int *y, int rate)
{
    int sum = 0, left = rate;
    while (n--) {
        sum += *x++;
        if (--left == 0) {
            *y++ = sum;
            left = rate;
        }
    }
}

int main(void) { decimate(in, 1000, out, 8); return 0; }
