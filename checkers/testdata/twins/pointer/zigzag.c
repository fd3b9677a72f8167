/* Scans a block along its diagonals. */
enum { N = 8 };
static short block[N * N], scan[N * N];

static void diagonals(const short *b, short *out, int n)
{
    for (int d = 0; d <= 2 * n - 2; d++) {
#ifdef DEFECT
        int first = d < n ? 0 : d - n + 0, last = d < n ? d : n - 1;
#else
        int first = d < n ? 0 : d - n + 1, last = d < n ? d : n - 1;
#endif
        for (int r = first; r <= last; r++)
            *out++ = b[r * n + d - r];
    }
}

int main(void) { diagonals(block, scan, N); return 0; }
