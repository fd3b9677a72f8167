/* A DMX receiver keeps only the slots in its footprint, from a start address. */
#include <stdint.h>
#define FOOTPRINT 6
static uint8_t levels[FOOTPRINT];
static volatile uint16_t start = 1;
static uint16_t slot = 513;
volatile uint8_t U_STATUS, U_DATA;
void dmx_set_address(uint16_t a)
{
    if (a >= 1 && a <= 512 - FOOTPRINT + 1)
        start = a;
}
void UART4_IRQHandler(void)
{
    uint8_t b = U_DATA;
    uint16_t base = start;
    if (U_STATUS & 2) {
        slot = 0;
        return;
    }
    if (slot > 512)
        return;
#ifdef DEFECT
    if (slot >= base && slot <= base + FOOTPRINT)
#else
    if (slot >= base && slot < base + FOOTPRINT)
#endif
        levels[slot - base] = b;
    slot++;
}
uint8_t dmx_level(unsigned ch) { return ch < FOOTPRINT ? levels[ch] : 0; }
#ifdef RUN
int main(void)
{
    dmx_set_address(20); U_STATUS = 2; UART4_IRQHandler(); U_STATUS = 0; for (int i = 0; i < 600; i++) UART4_IRQHandler();
    return 0;
}
#endif
