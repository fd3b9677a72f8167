/* Restores a heap of deadlines after its root was replaced. */
/* dspcheck: writes heap[0..n-1]; requires 1 <= n && n <= 10000 */
void sift_down(unsigned *heap, int n)
{
    int at = 0;
    unsigned v = heap[0];
    while (2 * at + 1 < n) {
        int child = 2 * at + 1;
#ifdef DEFECT
        if (heap[child + 1] < heap[child])
#else
        if (child + 1 < n && heap[child + 1] < heap[child])
#endif
            child++;
        if (v <= heap[child])
            break;
        heap[at] = heap[child];
        at = child;
    }
    heap[at] = v;
}

#ifdef RUN
#include <stdlib.h>
int main(void)
{
    for (int n = 1; n < 9; n++) {
        unsigned *h = calloc(n, 4);
        h[0] = 9;
        sift_down(h, n);
        free(h);
    }
}
#endif
