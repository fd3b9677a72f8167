/* Turns pixels into pulse widths, with a mask that shifts out of its byte. */
#include <stdint.h>
static uint8_t pixels[10][3];
#ifdef DEFECT
static uint16_t pulses[239];
#else
static uint16_t pulses[240];
#endif

int main(void)
{
    uint16_t *p = pulses;
    for (int i = 0; i < 10; i++)
        for (int c = 0; c < 3; c++)
            for (uint8_t bit = 1; bit != 0; bit <<= 1)
                *p++ = pixels[i][c] & bit ? 60 : 30;
    return 0;
}
