/* dspcheck: reads k[0..m-1]; writes g[0..m]; requires 1 <= m && m <= 255 */
float lattice(const float *k, float *g, unsigned char m, float f)
{
    const float *pk = k + m - 1;
    float *pg = g + m;
#ifdef DEFECT
    for (unsigned char s = m; s != 255; s--, pg--) {
#else
    for (unsigned char s = m; s != 0; s--, pg--) {
#endif
        f -= *pk * pg[-1];
        *pg = pg[-1] + *pk-- * f;
    }
    return *pg = f;
}

#ifdef RUN
#include <stdlib.h>
int main(void) { float *k = calloc(3, 4), *g = calloc(4, 4); lattice(k, g, 3, 1); free(k); free(g); }
#endif
