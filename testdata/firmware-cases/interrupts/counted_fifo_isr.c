/* A handler and its reader share a count, and each has an index of its own. */
#include <stdint.h>
static struct { uint8_t d[12]; uint8_t in, out; volatile uint8_t count; } fifo;
#define DR (*(volatile uint32_t *)0x40004404)
#ifdef RUN
#undef DR
volatile uint32_t DR;
#endif
void USART2_IRQHandler(void)
{
    if (fifo.count < 12) {
        fifo.d[fifo.in++] = DR;
        fifo.count++;
#ifdef DEFECT
        if (fifo.in > 12)
#else
        if (fifo.in >= 12)
#endif
            fifo.in = 0;
    }
}
int fifo_get(void)
{
    while (fifo.count == 0) { }
    uint8_t c = fifo.d[fifo.out++];
    fifo.count--;
    if (fifo.out >= 12)
        fifo.out = 0;
    return c;
}
#ifdef RUN
int main(void) { for (int i = 0; i < 30; i++) { USART2_IRQHandler(); fifo_get(); } return 0; }
#endif
