/* A receiver works out a frame's length from its third byte. */
#include <stdint.h>
static uint8_t frame[20], at, expect = 3;
void frame_done(const uint8_t *, unsigned);
void on_byte(uint8_t c)
{
    frame[at++] = c;
    if (at == 3) {
#ifdef DEFECT
        if (c > 20)
#else
        if (c > 15)
#endif
            at = 0;
        else
            expect = c + 5;
    } else if (at == expect) {
        frame_done(frame, at);
        at = 0;
        expect = 3;
    }
}
#ifdef RUN
void frame_done(const uint8_t *p, unsigned n) { }
int main(void) { for (int i = 0; i < 40; i++) on_byte(18); return 0; }
#endif
