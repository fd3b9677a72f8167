/* A handler gathers a line whose count the main loop tests. */
#include <stdio.h>
#include <string.h>
#include <stdint.h>
extern volatile uint8_t UART_DR;
static char line[32], name[8];
static volatile uint8_t count, ready;
void UART_IRQHandler(void)
{
    char c = UART_DR;
    if (c == '\n') {
        line[count] = 0;
        ready = 1;
    } else if (!ready && count < sizeof line - 1)
        line[count++] = c;
}
int main(void)
{
    for (;;)
        if (ready) {
#ifdef DEFECT
            if (count > 0)
#else
            if (count < sizeof name)
#endif
                strcpy(name, line);
            count = ready = 0;
        }
}
