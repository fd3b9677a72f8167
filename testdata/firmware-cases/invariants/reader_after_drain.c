/* Main tests a count that a handler may lower again before it is used. */
#include <stdint.h>
static uint16_t samples[6];
static volatile unsigned count;
volatile uint16_t DR;
void ADC_IRQHandler(void) { if (count < 6) samples[count++] = DR; }
#ifdef DEFECT
void DAC_IRQHandler(void) { if (count) count--; }
#else
void DAC_IRQHandler(void) { DR = count; }
#endif
#ifdef RUN
#define PREEMPT DAC_IRQHandler()
#else
#define PREEMPT
#endif
int latest(void)
{
    if (count == 0)
        return -1;
    PREEMPT;
    return samples[(int)count - 1];
}
#ifdef RUN
int main(void) { ADC_IRQHandler(); latest(); return 0; }
#endif
