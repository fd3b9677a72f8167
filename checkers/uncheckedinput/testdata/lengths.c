#include <stdint.h>
#include <string.h>

static uint8_t name[32];
static struct { uint16_t size; uint8_t bytes[300]; } blob;

void counted(const uint8_t *p)
{
    memcpy(name, p + 1, p[0]); // want `warning: memcpy writes 1 element past the end of name.*p\[0\] is received data that may reach 255, and nothing tests that it is at most 32`
}

void parse_blob(const uint8_t *frame, unsigned size)
{
    unsigned n = frame[0] << 8 | frame[1];
    if (n + 2 > size)
        return;
    memcpy(blob.bytes, frame + 2, n); // want `n is received data that may reach 65533, and nothing tests that it is at most 300`
}

int crc8(const uint8_t *, unsigned);

void parse_summed(const uint8_t *frame)
{
    uint8_t n = frame[0];
    if (crc8(frame + 1, n) != 0)
        return;
    for (int i = 0; i < n; i++)
        name[i] = frame[1 + i]; // want `n is received data`
}

int length_is_valid(unsigned);

void parse_vetted(const uint8_t *frame)
{
    if (length_is_valid(frame[0]))
        memcpy(name, frame + 1, frame[0]);
}

extern unsigned room;

void parse_limited(const uint8_t *frame)
{
    if (frame[0] <= room)
        memcpy(name, frame + 1, frame[0]);
}
