/* dspcheck: reads in[0..n-1]; writes out[0..n-1]; requires 0 <= n */
int unescape(const unsigned char *in, int n, unsigned char *out)
{
    int i = 0, o = 0;
    while (i < n) {
        unsigned char b = in[i++];
        if (b == 0x7d) {
#ifdef DEFECT
            
#else
            if (i == n) return -1;
#endif
            b = in[i++] ^ 0x20;
        }
        out[o++] = b;
    }
    return o;
}

#ifdef RUN
#include <stdlib.h>
int main(void) { unsigned char *a = calloc(3, 1), *b = calloc(3, 1); a[2] = 0x7d; unescape(a, 3, b); free(a); free(b); }
#endif
