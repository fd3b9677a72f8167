/* dspcheck: reads a[0..na-1], b[0..nb-1]; writes r[0..na+nb-1]; requires na >= 1 && nb >= 1 */
void multiply(unsigned *r, const unsigned *a, unsigned na, const unsigned *b, unsigned nb)
{
    for (unsigned i = na + nb; i > 0; i--)
        r[i - 1] = 0;
    do {
        unsigned long long carry = 0;
        unsigned j = 0;
        do {
            carry += (unsigned long long)*a * b[j] + r[j];
            r[j] = (unsigned)carry;
            carry >>= 32;
        } while (++j < nb);
#ifdef DEFECT
        r[j + 1] = (unsigned)carry;
#else
        r[j] = (unsigned)carry;
#endif
        r++;
        a++;
    } while (--na);
}

#ifdef RUN
#include <stdlib.h>
int main(void) { unsigned *a = calloc(2, 4), *b = calloc(3, 4), *r = calloc(5, 4); multiply(r, a, 2, b, 3); free(a); free(b); free(r); }
#endif
