/* A streaming COBS decoder inserts a zero between blocks. */
#include <stdint.h>
#define MTU 48
struct cobs { uint8_t left, code; uint16_t n; uint8_t out[MTU]; };
static struct cobs link = {0, 0xff, 0, {0}};
void frame_ready(const uint8_t *p, unsigned n);
static void cobs_reset(struct cobs *d)
{
    d->left = 0;
    d->code = 0xff;
    d->n = 0;
}
static void cobs_feed(struct cobs *d, uint8_t b)
{
    if (b == 0) {
        frame_ready(d->out, d->n);
        cobs_reset(d);
#ifdef DEFECT
    } else if (d->n > MTU) {
#else
    } else if (d->n >= MTU) {
#endif
        cobs_reset(d);
    } else if (d->left) {
        d->out[d->n++] = b;
        d->left--;
    } else {
        if (d->code != 0xff)
            d->out[d->n++] = 0;
        d->code = b;
        d->left = b - 1;
    }
}
void link_rx(uint8_t b) { cobs_feed(&link, b); }
#ifdef RUN
void frame_ready(const uint8_t *p, unsigned n) { (void)p; (void)n; }
int main(void)
{
    for (int i = 0; i < 100; i++) link_rx(5); link_rx(0);
    return 0;
}
#endif
