/* Merges two sorted runs into a third place. */
/* dspcheck: reads [l1, h1-1], [l2, h2-1]; writes [d, d+(h1-l1)+(h2-l2)-1];
             requires l1 <= h1 && l2 <= h2 */
void merge(const int *l1, const int *h1, const int *l2, const int *h2, int *d)
{
    while (l1 < h1 && l2 < h2)
        if (*l1 < *l2) *d++ = *l1++;
        else *d++ = *l2++;
    while (l1 < h1) *d++ = *l1++;
#ifdef DEFECT
    while (l2 <= h2) *d++ = *l2++;
#else
    while (l2 < h2) *d++ = *l2++;
#endif
}
