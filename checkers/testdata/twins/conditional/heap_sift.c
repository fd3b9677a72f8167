/* Sifts the root of a timer heap down. */
static volatile int later = 1;
static int heap[30];

static void sift(int *h, int n)
{
    int at = 0;
    for (;;) {
        int child = 2 * at + 1;
        if (child >= n)
            break;
#ifdef DEFECT
        if (child + 1 <= n && later)
#else
        if (child + 1 < n && later)
#endif
            child++;
        h[at] = h[child];
        at = child;
    }
}

int main(void) { sift(heap, 30); return 0; }
