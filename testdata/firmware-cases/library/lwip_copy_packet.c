/* A whole packet is copied whatever its length. */
#include <stdint.h>
struct pbuf { struct pbuf *next; void *payload; uint16_t tot_len, len; };
uint16_t pbuf_copy_partial(const struct pbuf *p, void *data, uint16_t len, uint16_t offset);
void udp_recv(void *pcb, void (*callback)(void *, void *, struct pbuf *), void *arg);
static uint8_t frame[128];
static void on_packet(void *arg, void *pcb, struct pbuf *p)
{
#ifdef DEFECT
    pbuf_copy_partial(p, frame, p->tot_len, 0);
#else
    pbuf_copy_partial(p, frame, p->tot_len < sizeof frame ? p->tot_len : sizeof frame, 0);
#endif
}
void listen_on(void *pcb) { udp_recv(pcb, on_packet, 0); }
