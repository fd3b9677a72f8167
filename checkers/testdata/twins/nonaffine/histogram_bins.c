/* Counts readings in bins, clamped at the top. */
#include <stdint.h>
static volatile uint16_t adc = 4095;
static uint16_t bins[20];

int main(void)
{
    for (int i = 0; i < 100; i++) {
#ifdef DEFECT
        unsigned bin = (adc & 0xfffu) * 20 / 4095;
#else
        unsigned bin = (adc & 0xfffu) * 20 / 4096;
#endif
        bins[bin]++;
    }
    return 0;
}
