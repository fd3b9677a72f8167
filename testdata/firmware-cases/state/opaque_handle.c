/* A module hands out its state as a void pointer. */
#include <stdint.h>
#include <stdlib.h>
struct state { int16_t z[9]; unsigned at; };
void *echo_create(void)
{
    struct state *s = calloc(1, sizeof *s);
    return s;
}
int16_t echo_run(void *handle, int16_t x)
{
    struct state *s = handle;
    int16_t y = s->z[s->at];
    s->z[s->at] = x;
#ifdef DEFECT
    s->at = (s->at + 1) % 10;
#else
    s->at = (s->at + 1) % 9;
#endif
    return y;
}
#ifdef RUN
int main(void) { void *h = echo_create(); for (int i = 0; i < 30; i++) echo_run(h, 1); free(h); return 0; }
#endif
