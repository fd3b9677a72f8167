/* Each channel keeps its own place in a window. */
#include <stdint.h>
static uint16_t window[3][10];
static uint8_t place[3];
void adc_sample(unsigned ch, uint16_t x)
{
    if (ch >= 3)
        return;
    window[ch][place[ch]] = x;
#ifdef DEFECT
    place[ch] = (place[ch] + 1) % 16;
#else
    place[ch] = (place[ch] + 1) % 10;
#endif
}
#ifdef RUN
int main(void) { for (int i = 0; i < 40; i++) adc_sample(2, 1); return 0; }
#endif
