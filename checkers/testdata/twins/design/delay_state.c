struct delay { float *line; int size, at; };

/* dspcheck: reads and writes d->line[0..d->size-1], x[0..n-1];
             requires 0 <= d->at && d->at < d->size && 0 <= n; ensures 0 <= d->at && d->at < d->size */
void delay(struct delay *d, float *x, int n)
{
    while (n > 0) {
        int run = d->size - d->at < n ? d->size - d->at : n;
        for (int i = 0; i < run; i++) {
            float t = d->line[d->at + i];
            d->line[d->at + i] = x[i];
            x[i] = t;
        }
        x += run;
        n -= run;
        d->at += run;
#ifdef DEFECT
        if (d->at > d->size)
#else
        if (d->at == d->size)
#endif
            d->at = 0;
#ifdef DEFECT
        if (run == 0) d->line[d->at] = 0, n--;
#else
        
#endif
    }
}

#ifdef RUN
#include <stdlib.h>
int main(void) { struct delay d = {calloc(3, 4), 3, 0}; float *x = calloc(7, 4); delay(&d, x, 7); free(x); free(d.line); }
#endif
