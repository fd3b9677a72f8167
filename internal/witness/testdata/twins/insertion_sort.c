/* Insertion sort of a range in place. */
/* dspcheck: reads and writes [l, h-1]; requires l < h */
void insertion_sort(int *l, int *h)
{
    for (int *p = l + 1; p < h; p++) {
        int key = *p, *q = p;
#ifdef DEFECT
        for (; q >= l && key < q[-1]; q--)
#else
        for (; q > l && key < q[-1]; q--)
#endif
            *q = q[-1];
        *q = key;
    }
}
