/* Encodes characters while there is room for the longest. */
#include <stdint.h>
static volatile uint16_t key = 0x20ac;
static char text[32];

static void type(char *out, unsigned size)
{
    unsigned used = 0;
#ifdef DEFECT
    while (used + 1 < size) {
#else
    while (used + 3 < size) {
#endif
        unsigned c = key;
        if (c < 0x80) {
            out[used++] = (char)c;
        } else if (c < 0x800) {
            out[used++] = (char)(0xc0 | c >> 6);
            out[used++] = (char)(0x80 | (c & 63));
        } else {
            out[used++] = (char)(0xe0 | c >> 12);
            out[used++] = (char)(0x80 | (c >> 6 & 63));
            out[used++] = (char)(0x80 | (c & 63));
        }
    }
    out[used] = 0;
}

int main(void) { type(text, sizeof text); return 0; }
