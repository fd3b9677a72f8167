/* A parser is told the packet's length, and copies a field without a look at it. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>
static uint8_t value[256];

void attribute_received(const uint8_t *data, uint16_t len)
{
    uint8_t n = data[0];
#ifdef DEFECT
    (void)len;
#else
    if (n >= len)
        return;
#endif
    memcpy(value, data + 1, n);
}

#ifdef RUN
int main(void) { uint8_t b[4] = {9}; attribute_received(b, 4); return 0; }
#endif
