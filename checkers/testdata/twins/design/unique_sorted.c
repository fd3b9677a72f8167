/* dspcheck: reads and writes [first, last-1]; requires first <= last */
int *unique(int *first, int *last)
{
#ifdef DEFECT
    
#else
    if (first == last) return last;
#endif
    int *out = first;
    int seen = *first;
    while (++first != last)
        if (*first != seen)
            seen = *++out = *first;
    return out + 1;
}

#ifdef RUN
#include <stdlib.h>
int main(void) { int *v = calloc(3, 4); unique(v, v + 3); unique(v + 3, v + 3); free(v); }
#endif
