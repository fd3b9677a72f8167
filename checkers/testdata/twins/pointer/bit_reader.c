/* Reads fields of a fixed width from a bit stream. */
#include <stdint.h>
struct bits { const uint8_t *data; unsigned at; };
#ifdef DEFECT
static uint8_t stream[62];
#else
static uint8_t stream[63];
#endif

static unsigned take(struct bits *b, int width)
{
    unsigned v = 0;
    for (int i = 0; i < width; i++) {
        v = v << 1 | (b->data[b->at >> 3] >> (7 - (b->at & 7)) & 1);
        b->at++;
    }
    return v;
}

int main(void)
{
    struct bits b = {stream, 0};
    unsigned sum = take(&b, 4);
    for (int i = 0; i < 100; i++)
        sum += take(&b, 5);
    return (int)sum;
}
