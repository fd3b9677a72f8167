/* A free list is shared with a handler, and is used with interrupts off. */
#include <stdint.h>
static uint8_t slot[8];
static volatile unsigned count;
volatile uint8_t DONE;
void __disable_irq(void), __enable_irq(void);
void DMA1_IRQHandler(void)
{
#ifdef DEFECT
    if (count <= 8)
#else
    if (count < 8)
#endif
        slot[count++] = DONE;
}
int take(void)
{
    int s = -1;
    __disable_irq();
    if (count > 0)
        s = slot[--count];
    __enable_irq();
    return s;
}
#ifdef RUN
void __disable_irq(void) { }
void __enable_irq(void) { }
int main(void) { for (int i = 0; i < 20; i++) DMA1_IRQHandler(); take(); return 0; }
#endif
