/* A receive ring uses pointers for its head and tail. */
#include <stdint.h>
#define RX_SIZE 50
static uint8_t store[RX_SIZE];
static uint8_t *volatile in = store, *volatile out = store;
volatile uint8_t UDR0;
static uint8_t *after(uint8_t *p)
{
    p++;
#ifdef DEFECT
    return p > store + RX_SIZE ? store : p;
#else
    return p == store + RX_SIZE ? store : p;
#endif
}
void UART0_IRQHandler(void)
{
    uint8_t *next = after(in);
    uint8_t c = UDR0;
    if (next != out) {
        *in = c;
        in = next;
    }
}
int serial_read(void)
{
    if (in == out)
        return -1;
    int c = *out;
    out = after(out);
    return c;
}
#ifdef RUN
int main(void)
{
    for (int i = 0; i < 120; i++) { UART0_IRQHandler(); serial_read(); }
    return 0;
}
#endif
