/* Writes a block into a ring in at most two copies. */
#include <stdint.h>
#include <string.h>
static uint8_t ring[100], block[37];

static unsigned write_ring(unsigned at, const uint8_t *src, unsigned n)
{
    unsigned first = sizeof ring - at;
    if (first > n)
        first = n;
    memcpy(ring + at, src, first);
    memcpy(ring, src + first, n - first);
    at += n;
#ifdef DEFECT
    return at >= sizeof ring ? at - 8 : at;
#else
    return at >= sizeof ring ? at - sizeof ring : at;
#endif
}

int main(void)
{
    unsigned at = 0;
    for (int i = 0; i < 50; i++)
        at = write_ring(at, block, sizeof block);
    return 0;
}
