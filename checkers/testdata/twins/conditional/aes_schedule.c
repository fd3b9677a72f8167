/* Expands a key, with a round constant for every fourth word. */
#include <stdint.h>
#ifdef DEFECT
static const uint8_t rcon[9] = {1, 2, 4, 8, 16, 32, 64, 128, 27};
#else
static const uint8_t rcon[10] = {1, 2, 4, 8, 16, 32, 64, 128, 27};
#endif
static uint32_t words[44];

static void expand(uint32_t *w, int nk, int total)
{
    const uint8_t *rc = rcon;
    for (int i = nk; i < total; i++) {
        uint32_t t = w[i - 1];
        if (i % nk == 0)
            t ^= *rc++;
        w[i] = w[i - nk] ^ t;
    }
}

int main(void) { expand(words, 4, 44); return 0; }
