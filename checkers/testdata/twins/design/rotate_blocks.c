static void reverse(char *lo, char *hi)
{
    while (lo < --hi) {
        char t = *lo;
        *lo++ = *hi;
        *hi = t;
    }
}

/* dspcheck: reads and writes v[0..n-1]; requires 0 <= by && by <= n */
void rotate(char *v, int n, int by)
{
    reverse(v, v + by);
    reverse(v + by, v + n);
#ifdef DEFECT
    reverse(v, v + n + 1);
#else
    reverse(v, v + n);
#endif
}

#ifdef RUN
#include <stdlib.h>
int main(void) { char *v = calloc(7, 1); rotate(v, 7, 3); free(v); }
#endif
