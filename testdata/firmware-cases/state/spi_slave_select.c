/* An SPI slave counts bytes from chip select and answers from a status block. */
#include <stdint.h>
static uint8_t command[6];
static const uint8_t reply[10] = {0xa5, 1, 2, 3};
static volatile uint8_t clocked;
volatile uint8_t SPDR;
void execute(const uint8_t *cmd);
void EXTI4_IRQHandler(void)
{
    if (clocked >= sizeof command)
        execute(command);
    clocked = 0;
}
void SPI2_IRQHandler(void)
{
    uint8_t i = clocked, b = SPDR;
#ifdef DEFECT
    if (i < sizeof reply)
#else
    if (i < sizeof command)
#endif
        command[i] = b;
    SPDR = reply[i];
    if (i < sizeof reply - 1)
        clocked = i + 1;
}
#ifdef RUN
void execute(const uint8_t *c) {}
int main(void)
{
    for (int i = 0; i < 14; i++) SPI2_IRQHandler(); EXTI4_IRQHandler();
    return 0;
}
#endif
