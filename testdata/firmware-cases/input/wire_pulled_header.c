/* A header is pulled from a buffer by a function without a body, and its count fills an array. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>
struct net_buffer;
struct link_event { uint8_t status, count; };
void *buffer_pull(struct net_buffer *, size_t);
uint16_t buffer_pull_le16(struct net_buffer *);
static uint16_t handles[4];

void handle_event(struct net_buffer *buf)
{
    const struct link_event *e = buffer_pull(buf, sizeof *e);
#ifndef DEFECT
    if (e->count > 4)
        return;
#endif
    for (int i = 0; i < e->count; i++)
        handles[i] = buffer_pull_le16(buf);
}

#ifdef RUN
void *buffer_pull(struct net_buffer *b, size_t n) { static struct link_event e = {0, 9}; (void)b, (void)n; return &e; }
uint16_t buffer_pull_le16(struct net_buffer *b) { return !b; }
int main(void) { handle_event(0); return 0; }
#endif
