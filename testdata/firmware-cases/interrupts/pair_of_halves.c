/* A handler swaps the block that it fills with the one that is played. */
#include <stdint.h>
#ifdef DEFECT
static int16_t ping[8], pong[6];
#else
static int16_t ping[8], pong[8];
#endif
static int16_t *filling = ping, *playing = pong;
static unsigned at;
volatile int16_t ADC, DAC;
void TIM3_IRQHandler(void)
{
    filling[at] = ADC;
    DAC = playing[at];
    if (++at == 8) {
        int16_t *full = filling;
        filling = playing;
        playing = full;
        at = 0;
    }
}
#ifdef RUN
int main(void) { for (int i = 0; i < 20; i++) TIM3_IRQHandler(); return 0; }
#endif
