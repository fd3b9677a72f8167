/* Main copies as many samples as a handler has gathered, and reads the count twice. */
#include <stdint.h>
static uint16_t samples[6];
static volatile unsigned count;
volatile uint16_t DR;
void ADC_IRQHandler(void)
{
    if (count < 6)
        samples[count++] = DR;
}
int latest(void)
{
    if (count == 0)
        return -1;
#ifdef DEFECT
    return samples[count ];
#else
    return samples[count - 1];
#endif
}
#ifdef RUN
int main(void) { for (int i = 0; i < 9; i++) ADC_IRQHandler(); latest(); return 0; }
#endif
