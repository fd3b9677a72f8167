/* A HAL callback counts in a public variable. */
#include <stdint.h>
uint8_t rx_byte, rx_line[16];
volatile uint8_t rx_count;
void uart_listen(uint8_t *), sleep_a_while(void);
void HAL_UART_RxCpltCallback(void *h)
{
    rx_line[rx_count++] = rx_byte;
#ifdef DEFECT
    if (rx_count > sizeof rx_line)
#else
    if (rx_count >= sizeof rx_line)
#endif
        rx_count = 0;
    uart_listen(&rx_byte);
}
int main(void)
{
    uart_listen(&rx_byte);
    sleep_a_while();
    return 0;
}
#ifdef RUN
void uart_listen(uint8_t *p) { }
void sleep_a_while(void) { for (int i = 0; i < 40; i++) HAL_UART_RxCpltCallback(0); }
#endif
