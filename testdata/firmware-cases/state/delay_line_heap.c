/* A delay line is allocated for its length, and wraps at it. */
#include <stdint.h>
#include <stdlib.h>
typedef struct { float *z; unsigned length, at; } delay_t;
delay_t *delay_new(uint16_t length)
{
    delay_t *d = malloc(sizeof *d);
    if (!d || length == 0)
        abort();
    d->z = calloc(length, sizeof(float));
    d->length = length;
    d->at = 0;
    return d;
}
float delay_step(delay_t *d, float x)
{
    float y = d->z[d->at];
    d->z[d->at] = x;
#ifdef DEFECT
    if (++d->at > d->length)
#else
    if (++d->at >= d->length)
#endif
        d->at = 0;
    return y;
}
void delay_free(delay_t *d) { free(d->z); free(d); }
#ifdef RUN
int main(void) { delay_t *d = delay_new(5); for (int i = 0; i < 20; i++) delay_step(d, 1); delay_free(d); return 0; }
#endif
