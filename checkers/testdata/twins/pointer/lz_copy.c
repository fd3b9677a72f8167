/* Copies matches from earlier output, if distance and length fit. */
#include <stdint.h>
static volatile uint8_t token = 0x0f;
static uint8_t window[200];

static int inflate(uint8_t *out, int size)
{
    int at = 0;
    out[at++] = 1;
    while (at < size) {
        int t = token, distance = (t >> 4) + 1, length = (t & 15) + 3;
#ifdef DEFECT
        if (distance > at || length > size)
#else
        if (distance > at || at + length > size)
#endif
            return -1;
        for (; length > 0; length--, at++)
            out[at] = out[at - distance];
    }
    return at;
}

int main(void) { return inflate(window, 200) == 0; }
