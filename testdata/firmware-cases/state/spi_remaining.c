/* An SPI interrupt sends through a pointer and a count of bytes remaining. */
#include <stdint.h>
static uint8_t frame[12];
static const uint8_t *txp;
static uint8_t remaining;
volatile uint8_t SPI_DR;
void irq_disable(void);
void irq_enable(void);
void dac_write(uint8_t cmd, uint8_t nbytes)
{
#ifdef DEFECT
    if (nbytes > sizeof frame)
#else
    if (nbytes >= sizeof frame)
#endif
        return;
    irq_disable();
    frame[0] = cmd;
    txp = frame;
    remaining = nbytes + 1;
    irq_enable();
}
void SPI1_IRQHandler(void)
{
    if (remaining) {
        SPI_DR = *txp++;
        remaining--;
    }
}
#ifdef RUN
void irq_disable(void) {}
void irq_enable(void) {}
int main(void)
{
    for (int n = 0; n < 14; n++) { dac_write(3, n); for (int i = 0; i < 16; i++) SPI1_IRQHandler(); }
    return 0;
}
#endif
