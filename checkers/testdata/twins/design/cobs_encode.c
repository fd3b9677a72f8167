/* Consistent overhead byte stuffing of a short frame. */
#include <stdint.h>

/* dspcheck: reads in[0..n-1]; writes out[0..n+1]; requires 0 <= n && n <= 250 */
int cobs(const uint8_t *in, int n, uint8_t *out)
{
#ifdef DEFECT
    int mark = 1, at = 2;
#else
    int mark = 0, at = 1;
#endif
    for (int i = 0; i < n; i++) {
        if (in[i]) {
            out[at++] = in[i];
        } else {
            out[mark] = (uint8_t)(at - mark);
            mark = at++;
        }
    }
    out[mark] = (uint8_t)(at - mark);
    out[at++] = 0;
    return at;
}

#ifdef RUN
#include <stdlib.h>
int main(void)
{
    for (int n = 1; n < 8; n++) {
        uint8_t *i = calloc(n, 1), *o = calloc(n + 2, 1);
        i[n / 2] = 5;
        cobs(i, n, o);
        free(i); free(o);
    }
}
#endif
