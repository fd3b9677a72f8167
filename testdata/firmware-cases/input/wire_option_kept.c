/* An option's length is kept while the walk goes on, and is copied after it. Only the packet's length limits it. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>
struct packet { uint8_t *payload; uint16_t len; };
static uint8_t token[24];

void offer_input(struct packet *p)
{
    const uint8_t *found = NULL;
    unsigned size = 0;
    for (unsigned at = 0; at + 2 <= p->len;) {
        unsigned kind = p->payload[at], n = p->payload[at + 1];
        if (at + 2 + n > p->len)
            return;
        if (kind == 9) {
#ifndef DEFECT
            if (n > sizeof token)
                return;
#endif
            found = p->payload + at + 2;
            size = n;
        }
        at += 2 + n;
    }
    if (found)
        memcpy(token, found, size);
}

#ifdef RUN
int main(void) { uint8_t b[64] = {9, 62}; struct packet p = {b, 64}; offer_input(&p); return 0; }
#endif
