/* Writes a number seven bits at a time. */
#include <stdint.h>
static volatile uint32_t value = 0xffffffffu;

static int put(uint8_t *out, uint32_t v)
{
    int n = 0;
    while (v >= 0x80) {
        out[n++] = (uint8_t)(v | 0x80);
        v >>= 7;
    }
    out[n++] = (uint8_t)v;
    return n;
}

int main(void)
{
#ifdef DEFECT
    uint8_t bytes[4];
#else
    uint8_t bytes[5];
#endif
    return put(bytes, value) == 0;
}
