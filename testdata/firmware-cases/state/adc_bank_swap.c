/* The ADC interrupt fills one bank while main works on the other. */
#include <stdint.h>
#include <stdlib.h>
#define BLOCK 20
static int16_t bank[2][BLOCK];
static volatile uint8_t active, ready;
static uint8_t n;
volatile int16_t ADC_DR;
void sleep_until_irq(void);
void level_out(int32_t sum);
void ADC_IRQHandler(void)
{
    bank[active][n++] = ADC_DR;
    if (n == BLOCK) {
        n = 0;
#ifdef DEFECT
        active += 1;
#else
        active ^= 1;
#endif
        ready = 1;
    }
}
int main(void)
{
    for (;;) {
        while (!ready)
            sleep_until_irq();
        ready = 0;
        const int16_t *done = bank[!active];
        int32_t sum = 0;
        for (int i = 0; i < BLOCK; i++)
            sum += done[i];
        level_out(sum);
    }
}
#ifdef RUN
void sleep_until_irq(void) { static int k; if (++k > 100) exit(0); ADC_IRQHandler(); }
void level_out(int32_t s) { (void)s; }
#endif
