/* Adapts the step of an ADPCM decoder. */
#include <stdint.h>
static volatile uint8_t nibble = 7;
static const int8_t adapt[8] = {-1, -1, -1, -1, 2, 4, 6, 8};
static int16_t steps[89], pcm[200];

static void decode(int16_t *out, int n)
{
    int index = 0;
    while (n--) {
        *out++ = steps[index];
        index += adapt[nibble & 7];
        if (index < 0)
            index = 0;
#ifdef DEFECT
        else if (index > 89)
#else
        else if (index > 88)
#endif
#ifdef DEFECT
            index = 89;
#else
            index = 88;
#endif
    }
}

int main(void) { decode(pcm, 200); return 0; }
