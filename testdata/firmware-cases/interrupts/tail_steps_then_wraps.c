/* The reader steps its index and then wraps it; the handler only compares with it. */
#include <stdint.h>
static uint8_t fifo[20];
static volatile uint8_t head, tail;
volatile uint8_t DR;
void UART0_IRQHandler(void)
{
    uint8_t next = (head + 1) % 20;
    if (next != tail) {
        fifo[head] = DR;
        head = next;
    }
}
int uart_getc(void)
{
    if (tail == head)
        return -1;
    int c = fifo[tail];
    tail++;
#ifdef DEFECT
    if (tail > 20)
#else
    if (tail == 20)
#endif
        tail = 0;
    return c;
}
#ifdef RUN
int main(void) { for (int i = 0; i < 60; i++) { UART0_IRQHandler(); uart_getc(); } return 0; }
#endif
