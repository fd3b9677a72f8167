/* Receive descriptors are linked into a ring at start-up and followed by pointer. */
#include <stdint.h>
#define NDESC 4
struct desc { volatile uint32_t status; uint8_t *buf; struct desc *next; };
static struct desc ring[NDESC];
static uint8_t bufs[NDESC][64];
static struct desc *current;
void eth_start(struct desc *first);
void eth_frame(uint8_t first_byte);
void eth_init(void)
{
    for (int i = 0; i < NDESC; i++) {
        ring[i].buf = bufs[i];
        ring[i].status = 0x80000000u;
#ifdef DEFECT
        ring[i].next = &ring[i + 1];
#else
        ring[i].next = &ring[(i + 1) % NDESC];
#endif
    }
    current = ring;
    eth_start(ring);
}
void eth_poll(void)
{
    while (current && !(current->status & 0x80000000u)) {
        eth_frame(current->buf[0]);
        current->status = 0x80000000u;
        current = current->next;
    }
}
#ifdef RUN
void eth_start(struct desc *d) { (void)d; }
void eth_frame(uint8_t b) { (void)b; }
int main(void)
{
    eth_init(); for (int i = 0; i < NDESC; i++) ring[i].status = 0; eth_poll();
    return 0;
}
#endif
