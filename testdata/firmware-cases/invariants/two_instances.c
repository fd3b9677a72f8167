/* One instance takes its position from another that is longer. */
#include <stdint.h>
#include <stdlib.h>
typedef struct { uint8_t *d; unsigned size, at; } buf_t;
void buf_open(buf_t *b, uint8_t size) { b->size = size + 1; b->d = malloc(size + 1); b->at = 0; }
void buf_put(buf_t *b) { b->d[b->at] = 1; b->at = (b->at + 1) % b->size; }
void buf_follow(buf_t *b, const buf_t *lead)
{
    unsigned at = lead->at;
#ifdef DEFECT
    if (at < lead->size)
#else
    if (at < b->size)
#endif
        b->at = at;
}
#ifdef RUN
int main(void) { buf_t a, b; buf_open(&a, 1); buf_open(&b, 9); for (int i = 0; i < 5; i++) buf_put(&b); buf_follow(&a, &b); buf_put(&a); free(a.d); free(b.d); return 0; }
#endif
