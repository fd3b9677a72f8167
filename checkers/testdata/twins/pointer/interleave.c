/* Interleaves planar channels that are given as a table of pointers. */
#include <stdint.h>
#ifdef DEFECT
static int16_t left[48], right[47], frame[96];
#else
static int16_t left[48], right[48], frame[96];
#endif

static void weave(int16_t *const *planes, int channels, int n, int16_t *out)
{
    for (int c = 0; c < channels; c++) {
        const int16_t *p = planes[c];
        for (int i = 0; i < n; i++)
            out[i * channels + c] = *p++;
    }
}

int main(void)
{
    int16_t *planes[2] = {left, right};
    weave(planes, 2, 48, frame);
    return 0;
}
