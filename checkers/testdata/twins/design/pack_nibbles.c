#include <stddef.h>
/* dspcheck: reads in[0..n-1]; writes out[0..(n+1)/2-1] */
void pack(const unsigned char *in, unsigned char *out, size_t n)
{
    int high = 1;
    while (n--) {
        if (high)
            *out = (unsigned char)(*in++ << 4);
        else
            *out++ |= *in++ & 15;
        high = !high;
    }
#ifdef DEFECT
    if (high)
#else
    if (!high)
#endif
        *out |= 15;
}

#ifdef RUN
#include <stdlib.h>
int main(void) { for (int n = 2; n < 6; n++) { unsigned char *a = calloc(n, 1), *b = calloc((n + 1) / 2, 1); pack(a, b, n); free(a); free(b); } }
#endif
