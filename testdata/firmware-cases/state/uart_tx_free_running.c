/* A transmit ring has free-running counters; the interrupt masks with the wrong constant. */
#include <stdint.h>
#include <stdbool.h>
#define TX_SIZE 32u
static uint8_t txq[TX_SIZE];
static volatile uint16_t wr, rd;
volatile uint32_t UART_TDR, UART_CR;
bool uart_putc(uint8_t c)
{
    if ((uint16_t)(wr - rd) >= TX_SIZE)
        return false;
    txq[wr & (TX_SIZE - 1)] = c;
    wr++;
    UART_CR |= 0x80;
    return true;
}
void USART2_IRQHandler(void)
{
    if (rd == wr) {
        UART_CR &= ~0x80u;
        return;
    }
#ifdef DEFECT
    UART_TDR = txq[rd & TX_SIZE];
#else
    UART_TDR = txq[rd & (TX_SIZE - 1)];
#endif
    rd++;
}
#ifdef RUN
int main(void)
{
    for (int i = 0; i < 100; i++) { uart_putc(i); USART2_IRQHandler(); }
    return 0;
}
#endif
