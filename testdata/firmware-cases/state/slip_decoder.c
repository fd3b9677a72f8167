/* A SLIP decoder keeps its place in a context that the caller owns. */
#include <stdbool.h>
#include <stdint.h>
typedef struct { uint8_t frame[32]; uint16_t size; bool escaped; } slip_t;
void frame_received(const uint8_t *, unsigned);
void slip_init(slip_t *s) { s->size = 0; s->escaped = false; }
void slip_put(slip_t *s, uint8_t c)
{
    if (c == 0xc0) {
        frame_received(s->frame, s->size);
        s->size = 0;
        return;
    }
    if (c == 0xdb) {
        s->escaped = true;
        return;
    }
    s->frame[s->size] = s->escaped ? c ^ 0x20 : c;
    s->escaped = false;
#ifdef DEFECT
    if (++s->size > sizeof s->frame)
#else
    if (++s->size == sizeof s->frame)
#endif
        s->size = 0;
}
#ifdef RUN
void frame_received(const uint8_t *p, unsigned n) { }
int main(void) { slip_t s; slip_init(&s); for (int i = 0; i < 99; i++) slip_put(&s, 1); return 0; }
#endif
