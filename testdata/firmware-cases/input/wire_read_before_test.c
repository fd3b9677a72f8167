/* A field of a message is traced before the test of whether the message holds all of it. */
#include <stddef.h>
#include <stdint.h>
struct link { const uint8_t *rx_buf; size_t rx_used; uint8_t token_size; };
void trace_hex(const uint8_t *bytes, size_t n);

static int parse_token(struct link *l)
{
    const uint8_t *p = l->rx_buf + 2, *end = l->rx_buf + l->rx_used;
    if (l->rx_used < 3)
        return -1;
    uint8_t size = *p++;
#ifdef DEFECT
    trace_hex(p, size);
#endif
    if (size > end - p)
        return -1;
#ifndef DEFECT
    trace_hex(p, size);
#endif
    l->token_size = size;
    return 0;
}

int link_poll(struct link *l) { return parse_token(l); }

#ifdef RUN
void trace_hex(const uint8_t *bytes, size_t n) { volatile uint8_t sink; while (n--) sink = *bytes++; }
int main(void)
{
    uint8_t message[4] = {1, 0, 9, 0};
    struct link l = {message, sizeof message, 0};
    link_poll(&l);
    return 0;
}
#endif
