/* A buffer descriptor says how long its payload is, and an offset from that payload is not held against it. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>
struct pktbuf { struct pktbuf *next; uint8_t *data; uint16_t len; };

int route_input(struct pktbuf *p)
{
    if (p->len < 4)
        return -1;
    unsigned header = (p->data[0] & 15) * 4u;
#ifndef DEFECT
    if (header + 2 > p->len)
        return -1;
#endif
    return p->data[header] << 8 | p->data[header + 1];
}

#ifdef RUN
int main(void) { uint8_t b[4] = {1}; struct pktbuf p = {0, b, 4}; route_input(&p); return 0; }
#endif
