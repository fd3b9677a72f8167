/* A generic ring works in storage that a driver gives it. */
#include <stdbool.h>
#include <stdint.h>
typedef struct { uint8_t *data; uint16_t size; volatile uint16_t head, tail; } ring_t;
void ring_init(ring_t *r, uint8_t *data, uint16_t size) { r->data = data; r->size = size; r->head = r->tail = 0; }
bool ring_put(ring_t *r, uint8_t c)
{
    uint16_t next = r->head + 1;
#ifdef DEFECT
    if (next > r->size)
#else
    if (next >= r->size)
#endif
        next = 0;
    if (next == r->tail)
        return false;
    r->data[r->head] = c;
    r->head = next;
    return true;
}
int ring_get(ring_t *r)
{
    if (r->head == r->tail)
        return -1;
    uint8_t c = r->data[r->tail];
    r->tail = (r->tail + 1) % r->size;
    return c;
}
#ifdef RUN
int main(void) { static uint8_t d[8]; ring_t r; ring_init(&r, d, 8); for (int i = 0; i < 40; i++) { ring_put(&r, 1); ring_get(&r); } return 0; }
#endif
