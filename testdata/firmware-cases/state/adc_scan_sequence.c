/* The conversion interrupt follows a channel list that was checked when it was set. */
#include <stdint.h>
#define NCHAN 10
#define SEQ_MAX 6
static uint8_t sequence[SEQ_MAX];
static volatile uint8_t seq_len;
static uint8_t rank;
static uint16_t result[NCHAN];
volatile uint16_t ADC_RES, ADC_MUX;
int scan_add(uint8_t channel)
{
    uint8_t n = seq_len;
#ifdef DEFECT
    if (n >= SEQ_MAX || channel > NCHAN)
#else
    if (n >= SEQ_MAX || channel >= NCHAN)
#endif
        return -1;
    sequence[n] = channel;
    seq_len = n + 1;
    return 0;
}
void ADC1_IRQHandler(void)
{
    result[sequence[rank]] = ADC_RES;
    if (++rank >= seq_len)
        rank = 0;
    ADC_MUX = sequence[rank];
}
uint16_t scan_value(uint8_t ch) { return ch < NCHAN ? result[ch] : 0; }
#ifdef RUN
int main(void)
{
    for (int c = 12; c > 0; c--) scan_add(c); for (int i = 0; i < 20; i++) ADC1_IRQHandler();
    return 0;
}
#endif
