/* Prints bytes as hex, with a space after each and a line end after sixteen. */
#include <stdint.h>
static uint8_t bytes[40];
#ifdef DEFECT
static char text[3 * 40 + 2];
#else
static char text[3 * 40 + 2 + 1];
#endif

static void dump(const uint8_t *p, int n, char *s)
{
    int column = 0;
    while (n--) {
        *s++ = "0123456789abcdef"[*p >> 4];
        *s++ = "0123456789abcdef"[*p++ & 15];
        *s++ = ' ';
        if (++column == 16) {
            *s++ = '\n';
            column = 0;
        }
    }
    *s = 0;
}

int main(void) { dump(bytes, 40, text); return 0; }
