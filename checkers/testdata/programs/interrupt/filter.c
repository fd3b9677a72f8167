#include "filter.h"

void filter_init(struct filter *f, int taps, float *state)
{
    f->taps = taps;
    f->state = state;
    for (int i = 0; i < taps; i++)
        state[i] = 0;
}

float filter_run(struct filter *f, const float *in, int n)
{
    float *p = f->state + f->taps - 1;
    while (n-- > 0)
        *p++ = *in++;
    return p[-1];
}
