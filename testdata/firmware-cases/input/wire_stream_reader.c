/* A command handler pulls its fields from a stream, and the first picks a slot. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>
struct stream { const uint8_t *next, *end; };
static uint16_t trim[8];

uint8_t take8(struct stream *s) { return *s->next++; }
uint16_t take16(struct stream *s) { uint16_t low = take8(s); return (uint16_t)(low | take8(s) << 8); }

static int command(struct stream *s)
{
    if (take8(s) != 0x31)
        return -1;
    uint8_t slot = take8(s);
#ifndef DEFECT
    if (slot >= 8)
        return -1;
#endif
    trim[slot] = take16(s);
    return 0;
}

int console_receive(const uint8_t *data, size_t len)
{
    struct stream s = { data, data + len };
    return len < 4 ? -1 : command(&s);
}

#ifdef RUN
int main(void) { uint8_t b[4] = {0x31, 8}; console_receive(b, 4); return 0; }
#endif
