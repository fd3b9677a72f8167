/* A ring keeps pointers to its start, its end and its next byte. */
#include <stdint.h>
static uint8_t store[10];
static struct { uint8_t *start, *end, *in; } ring;
void ring_setup(void) { ring.start = ring.in = store; ring.end = store + sizeof store; }
void ring_put(uint8_t c)
{
    *ring.in++ = c;
#ifdef DEFECT
    if (ring.in > ring.end)
#else
    if (ring.in == ring.end)
#endif
        ring.in = ring.start;
}
#ifdef RUN
int main(void) { ring_setup(); for (int i = 0; i < 30; i++) ring_put(1); return 0; }
#endif
