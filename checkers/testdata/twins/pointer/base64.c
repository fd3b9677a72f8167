/* Encodes three bytes as four characters, pads the rest and ends the string. */
#include <stdint.h>
static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
static uint8_t raw[100];
#ifdef DEFECT
static char text[4 * 34];
#else
static char text[4 * 34 + 1];
#endif

static void encode(const uint8_t *in, unsigned n, char *out)
{
    while (n >= 3) {
        uint32_t v = (uint32_t)in[0] << 16 | in[1] << 8 | in[2];
        for (int shift = 18; shift >= 0; shift -= 6)
            *out++ = digits[v >> shift & 63];
        in += 3;
        n -= 3;
    }
    if (n) {
        *out++ = digits[in[0] >> 2];
        *out++ = digits[(in[0] & 3) << 4 | (n > 1 ? in[1] >> 4 : 0)];
        *out++ = n > 1 ? digits[(in[1] & 15) << 2] : '=';
        *out++ = '=';
    }
    *out = 0;
}

int main(void) { encode(raw, sizeof raw, text); return 0; }
