/* A header is laid over a buffer and its length swapped by a function without a body. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>
struct chunk_header { uint16_t kind, length; };
struct netbuf { struct netbuf *next; void *data; uint16_t len; };
uint16_t net_ntohs(uint16_t);
static char host[32];

void chunk_recv(struct netbuf *b)
{
    const struct chunk_header *h = b->data;
    if (b->len < sizeof *h)
        return;
    uint16_t n = net_ntohs(h->length);
    if (n > b->len - sizeof *h)
        return;
#ifndef DEFECT
    if (n >= sizeof host)
        return;
#endif
    memcpy(host, h + 1, n);
    host[n] = 0;
}

#ifdef RUN
uint16_t net_ntohs(uint16_t x) { return (uint16_t)(x << 8 | x >> 8); }
int main(void) { uint16_t w[64] = {0, 100 << 8}; struct netbuf b = {0, w, sizeof w}; chunk_recv(&b); return 0; }
#endif
