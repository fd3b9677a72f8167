/* Mixes stereo to mono in place, then expands it again from the end. */
#include <stdint.h>
static int16_t pcm[2 * 90];

static void round_trip(int16_t *x, unsigned frames)
{
    for (unsigned i = 0; i < frames; i++)
        x[i] = (int16_t)((x[2 * i] + x[2 * i + 1]) / 2);
#ifdef DEFECT
    for (unsigned i = frames; i-- >= 1 || i == -1u;)
#else
    for (unsigned i = frames; i-- > 0;)
#endif
        x[2 * i + 1] = x[2 * i] = x[i];
}

int main(void) { round_trip(pcm, 90); return 0; }
