/* Base64: three bytes become four characters, and a short last group is padded. */
#include <stdint.h>
static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
static uint8_t key[50];
#ifdef DEFECT
static char text[50 * 4 / 3 + 1];
#else
static char text[(50 + 2) / 3 * 4 + 1];
#endif

static void encode(char *o, const uint8_t *p, unsigned n)
{
    for (; n >= 3; n -= 3, p += 3) {
        *o++ = digits[p[0] >> 2];
        *o++ = digits[(p[0] & 3) << 4 | p[1] >> 4];
        *o++ = digits[(p[1] & 15) << 2 | p[2] >> 6];
        *o++ = digits[p[2] & 63];
    }
    if (n) {
        uint8_t next = n > 1 ? p[1] : 0;
        *o++ = digits[p[0] >> 2];
        *o++ = digits[(p[0] & 3) << 4 | next >> 4];
        *o++ = n > 1 ? digits[(next & 15) << 2] : '=';
        *o++ = '=';
    }
    *o = 0;
}

int main(void) { encode(text, key, sizeof key); return !text[0]; }
