/* A handler sends from a pointer for as long as a count lasts. */
#include <stdint.h>
static const uint8_t hello[5] = "hello", bye[3] = "bye";
static const uint8_t *from;
static unsigned left;
volatile uint8_t DR;
void say_hello(void) { from = hello; left = sizeof hello; }
#ifdef DEFECT
void say_bye(void) { from = bye; left = sizeof hello; }
#else
void say_bye(void) { from = bye; left = sizeof bye; }
#endif
void UART_IRQHandler(void)
{
    if (left) {
        DR = *from++;
        left--;
    }
}
#ifdef RUN
int main(void) { say_bye(); for (int i = 0; i < 9; i++) UART_IRQHandler(); return 0; }
#endif
