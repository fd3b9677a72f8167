/* IMA ADPCM: each code moves the step index, which is then clamped. */
#include <stdint.h>
static const int8_t adjust[8] = { -1, -1, -1, -1, 2, 4, 6, 8 };
static int16_t steps[89], pcm[64];
static volatile uint8_t code = 7;

static void decode(int16_t *out, int n)
{
    int index = 0;
    while (n--) {
        *out++ = steps[index];
        index += adjust[code & 7];
        if (index < 0)
            index = 0;
#ifdef DEFECT
        if (index > 89)
            index = 89;
#else
        if (index > 88)
            index = 88;
#endif
    }
}

int main(void) { decode(pcm, 64); return 0; }
