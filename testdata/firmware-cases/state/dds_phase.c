/* A waveform interrupt indexes its table by the top bits of a phase accumulator. */
#include <stdint.h>
#define TABLE_BITS 6
#ifdef DEFECT
static int16_t wave[(1 << TABLE_BITS) + 0];
#else
static int16_t wave[(1 << TABLE_BITS) + 1];
#endif
static uint32_t phase;
static volatile uint32_t increment;
volatile int16_t DAC_OUT;
void tone_init(void)
{
    for (unsigned i = 0; i < sizeof wave / sizeof wave[0]; i++)
        wave[i] = (int16_t)(i % 64 * 500);
}
void tone_set(uint16_t hz)
{
    increment = hz * 89478u;
}
void TIM4_IRQHandler(void)
{
    uint32_t i = phase >> (32 - TABLE_BITS);
    int32_t frac = (phase >> (24 - TABLE_BITS)) & 0xff;
    DAC_OUT = wave[i] + (wave[i + 1] - wave[i]) * frac / 256;
    phase += increment;
}
#ifdef RUN
int main(void)
{
    tone_init(); tone_set(440); for (int i = 0; i < 300; i++) TIM4_IRQHandler();
    return 0;
}
#endif
