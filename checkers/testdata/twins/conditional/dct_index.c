/* Steps through a cosine table modulo its length by subtraction. */
enum { N = 16 };
static float cosine[4 * N], x[N], y[N];

int main(void)
{
    for (int k = 0; k < N; k++) {
        int at = 0;
        for (int i = 0; i < N; i++) {
            y[k] += x[i] * cosine[at];
            at += 2 * k;
#ifdef DEFECT
            if (at > 4 * N)
#else
            if (at >= 4 * N)
#endif
                at -= 4 * N;
        }
    }
    return 0;
}
