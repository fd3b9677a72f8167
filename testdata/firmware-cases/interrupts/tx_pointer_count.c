/* A handler sends from a buffer up to the length that the sender set. */
#include <stdint.h>
#include <string.h>
static uint8_t tx[16];
static volatile uint8_t tx_length, tx_at;
volatile uint32_t DR, CR;
int uart_send(const uint8_t *p, unsigned n)
{
    if (tx_at < tx_length || n > sizeof tx)
        return -1;
    memcpy(tx, p, n);
    tx_at = 0;
    tx_length = n;
    CR |= 0x80;
    return 0;
}
void USART1_IRQHandler(void)
{
#ifdef DEFECT
    if (tx_at <= tx_length)
#else
    if (tx_at < tx_length)
#endif
        DR = tx[tx_at++];
    else
        CR &= ~0x80u;
}
#ifdef RUN
int main(void) { uint8_t m[16] = {0}; uart_send(m, 16); for (int i = 0; i < 30; i++) USART1_IRQHandler(); return 0; }
#endif
