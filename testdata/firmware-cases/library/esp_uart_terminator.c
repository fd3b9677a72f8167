/* The terminator goes after all that the driver returned. */
#include "driver/uart.h"
void poll(void)
{
    uint8_t line[64];
#ifdef DEFECT
    int n = uart_read_bytes(UART_NUM_1, line, sizeof line, pdMS_TO_TICKS(20));
#else
    int n = uart_read_bytes(UART_NUM_1, line, sizeof line - 1, pdMS_TO_TICKS(20));
#endif
    if (n > 0)
        line[n] = 0;
}
