/* Expands runs, clipping the last one to the room that is left. */
#include <stdint.h>
static volatile uint8_t stream = 200;
static uint8_t line[320];

static void expand(uint8_t *out, int room)
{
    uint8_t *end = out + room;
    while (out < end) {
        int run = (stream & 0x7f) + 1;
        uint8_t value = stream;
        if (run > end - out)
#ifdef DEFECT
            run = (int)(end - out) + 1;
#else
            run = (int)(end - out);
#endif
        while (run--)
            *out++ = value;
    }
}

int main(void) { expand(line, 320); return 0; }
