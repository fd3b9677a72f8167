/* Pin callbacks sit in a table that the interrupt indexes by pending bit. */
#include <stdint.h>
#define LINES 12
typedef void (*pin_cb)(unsigned pin);
static pin_cb callbacks[LINES];
static volatile uint16_t enabled;
volatile uint16_t EXTI_PR;
int pin_attach(unsigned pin, pin_cb cb)
{
    if (pin >= LINES)
        return -1;
    callbacks[pin] = cb;
    enabled |= 1u << pin;
    return 0;
}
void EXTI_IRQHandler(void)
{
#ifdef DEFECT
    unsigned todo = EXTI_PR & 0x1fff;
#else
    unsigned todo = EXTI_PR & 0x0fff;
#endif
    EXTI_PR = todo;
    for (unsigned pin = 0; todo; pin++, todo >>= 1)
        if ((todo & 1) && callbacks[pin] && (enabled >> pin & 1))
            callbacks[pin](pin);
}
#ifdef RUN
static void edge(unsigned p) {}
int main(void)
{
    pin_attach(3, edge); EXTI_PR = 0xffff; EXTI_IRQHandler();
    return 0;
}
#endif
