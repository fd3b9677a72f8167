/* DMA callbacks publish which half of the ADC buffer is ready. */
#include <stdint.h>
#include <stddef.h>
#include <stdlib.h>
#define HALF 24
static uint16_t samples[2 * HALF];
static const uint16_t *volatile ready;
void adc_start_dma(uint16_t *dst, unsigned n);
void wait_for_interrupt(void);
void report(uint32_t mean);
void HAL_ADC_ConvHalfCpltCallback(void) { ready = &samples[0]; }
void HAL_ADC_ConvCpltCallback(void)
{
#ifdef DEFECT
    ready = &samples[HALF + 1];
#else
    ready = &samples[HALF];
#endif
}
int main(void)
{
    adc_start_dma(samples, 2 * HALF);
    for (;;) {
        wait_for_interrupt();
        const uint16_t *p = ready;
        if (p == NULL)
            continue;
        ready = NULL;
        uint32_t sum = 0;
        for (int i = 0; i < HALF; i++)
            sum += p[i];
        report(sum / HALF);
    }
}
#ifdef RUN
void adc_start_dma(uint16_t *d, unsigned n) { (void)d; (void)n; }
void report(uint32_t m) { (void)m; }
void wait_for_interrupt(void) { static int n; if (++n > 4) exit(0); if (n & 1) HAL_ADC_ConvHalfCpltCallback(); else HAL_ADC_ConvCpltCallback(); }
#endif
