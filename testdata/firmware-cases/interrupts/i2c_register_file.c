/* An I2C target steps a register pointer that the controller has set. */
#include <stdbool.h>
#include <stdint.h>
static uint8_t registers[10], pointer;
static bool addressed;
volatile uint32_t SR;
volatile uint8_t DR;
void I2C1_EV_IRQHandler(void)
{
    uint32_t status = SR;
    if (status & 1)
        addressed = true;
    else if (addressed) {
        pointer = DR % sizeof registers;
        addressed = false;
    } else {
        registers[pointer] = DR;
#ifdef DEFECT
        if (pointer < 10)
#else
        if (pointer < 9)
#endif
            pointer++;
    }
}
#ifdef RUN
int main(void) { for (int i = 0; i < 20; i++) I2C1_EV_IRQHandler(); return 0; }
#endif
