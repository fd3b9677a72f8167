/* An echo's delay line is sized by its constructor. */
#include <stdint.h>
#include <stddef.h>
#include <stdlib.h>
struct echo { int16_t *line; size_t len, pos; };
static struct echo *fx;
static struct echo *echo_new(size_t len)
{
    struct echo *e = malloc(sizeof *e);
    if (!e)
        return NULL;
    e->line = calloc(len, sizeof *e->line);
    if (!e->line) {
        free(e);
        return NULL;
    }
    e->len = len;
    e->pos = 0;
    return e;
}
void fx_setup(uint16_t ms)
{
    if (!fx && ms > 0)
        fx = echo_new((size_t)ms * 8);
}
int16_t fx_sample(int16_t in)
{
    struct echo *e = fx;
    if (!e)
        return in;
    int16_t out = e->line[e->pos];
    e->line[e->pos] = in / 2 + out / 2;
#ifdef DEFECT
    if (++e->pos > e->len)
#else
    if (++e->pos >= e->len)
#endif
        e->pos = 0;
    return out;
}
#ifdef RUN
int main(void)
{
    fx_setup(3); for (int i = 0; i < 60; i++) fx_sample(i);
    return 0;
}
#endif
