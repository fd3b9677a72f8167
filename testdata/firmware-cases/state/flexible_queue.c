/* A queue and its slots are one block. */
#include <stdint.h>
#include <stdlib.h>
struct queue { unsigned size, in; uint32_t slot[]; };
struct queue *queue_new(uint8_t size)
{
    struct queue *q = malloc(sizeof *q + (size + 1) * sizeof q->slot[0]);
    if (q) {
        q->size = size + 1;
        q->in = 0;
    }
    return q;
}
void queue_put(struct queue *q, uint32_t x)
{
    q->slot[q->in] = x;
#ifdef DEFECT
    if (++q->in > q->size)
#else
    if (++q->in >= q->size)
#endif
        q->in = 0;
}
#ifdef RUN
int main(void) { struct queue *q = queue_new(3); for (int i = 0; i < 30; i++) queue_put(q, 1); free(q); return 0; }
#endif
