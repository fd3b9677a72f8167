/* A table-driven CRC over a frame and its length field. */
#include <stdint.h>
static volatile uint8_t bus = 0xff;
#ifdef DEFECT
static uint16_t table[255];
#else
static uint16_t table[256];
#endif

static uint16_t crc(int n)
{
    uint16_t c = 0;
    while (n--)
        c = (uint16_t)(c << 8) ^ table[(c >> 8 ^ bus) & 0xff];
    return c;
}

int main(void) { return crc(64) == 1; }
