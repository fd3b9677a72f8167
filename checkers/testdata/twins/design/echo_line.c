/* A feedback delay whose position is kept between blocks. */
struct echo { float *line; int size, at; };

/* dspcheck: writes e->line[0..e->size-1], io[0..n-1];
             requires 0 <= e->at && e->at < e->size && n >= 0 */
void echo_run(struct echo *e, float *io, int n)
{
    int at = e->at;
    for (int i = 0; i < n; i++) {
        float old = e->line[at];
        e->line[at] = io[i] + 0.5f * old;
        io[i] = old;
#ifdef DEFECT
        if (at++ == e->size)
#else
        if (++at == e->size)
#endif
            at = 0;
    }
    e->at = at;
}

#ifdef RUN
#include <stdlib.h>
int main(void)
{
    for (int s = 1; s < 6; s++) {
        struct echo e = { calloc(s, 4), s, s - 1 };
        float *io = calloc(9, 4);
        echo_run(&e, io, 9);
        free(e.line); free(io);
    }
}
#endif
