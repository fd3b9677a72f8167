/* A handler and main share a generic ring over static storage. */
#include <stdint.h>
typedef struct { uint8_t *data; unsigned size; volatile unsigned head, tail; } ring_t;
static uint8_t storage[16];
static ring_t rx;
volatile uint8_t DR;
void idle(void);
void ring_init(ring_t *r, uint8_t *data, unsigned size) { r->data = data; r->size = size; r->head = r->tail = 0; }
void ring_put(ring_t *r, uint8_t c)
{
    unsigned next = (r->head + 1) % r->size;
    if (next != r->tail) {
        r->data[r->head] = c;
        r->head = next;
    }
}
int ring_get(ring_t *r)
{
    if (r->head == r->tail)
        return -1;
    int c = r->data[r->tail];
    r->tail = (r->tail + 1) % r->size;
    return c;
}
void USART2_IRQHandler(void) { ring_put(&rx, DR); }
int main(void)
{
#ifdef DEFECT
    ring_init(&rx, storage, 32);
#else
    ring_init(&rx, storage, sizeof storage);
#endif
    for (int i = 0; i < 50; i++) {
        idle();
        ring_get(&rx);
    }
    return 0;
}
#ifdef RUN
void idle(void) { USART2_IRQHandler(); }
#endif
