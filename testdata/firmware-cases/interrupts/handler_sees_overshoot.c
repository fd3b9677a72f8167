/* A handler indexes by a position that main steps first and wraps afterwards. */
#include <stdint.h>
static const uint16_t wave[6] = {1, 2, 3, 4, 5, 6};
static volatile uint8_t phase;
volatile uint16_t DAC;
void TIM6_IRQHandler(void) { DAC = wave[phase]; }
#ifdef RUN
#define PREEMPT TIM6_IRQHandler()
#else
#define PREEMPT
#endif
void step(void)
{
#ifdef DEFECT
    phase = phase + 1;
#else
    phase = (phase + 1) % 6;
#endif
    PREEMPT;
    if (phase >= 6)
        phase = 0;
}
#ifdef RUN
int main(void) { for (int i = 0; i < 20; i++) step(); return 0; }
#endif
