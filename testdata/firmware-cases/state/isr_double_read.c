/* The foreground checks a shared count and must use the value that it checked. */
#include <stdint.h>
#define NCAP 8
static volatile uint8_t captures;
static uint16_t stamp[NCAP];
uint16_t timer_now(void);
void EXTI0_IRQHandler(void)
{
    if (captures < 255)
        captures++;
}
void tacho_poll(void)
{
    uint8_t n = captures;
    if (n >= NCAP) {
        captures = 0;
        return;
    }
    uint16_t t = timer_now();
#ifdef DEFECT
    stamp[captures] = t;
#else
    stamp[n] = t;
#endif
}
uint16_t tacho_span(void)
{
    return stamp[NCAP - 1] - stamp[0];
}
#ifdef RUN
uint16_t timer_now(void) { EXTI0_IRQHandler(); return 5; }
int main(void)
{
    for (int i = 0; i < 30; i++) tacho_poll();
    return 0;
}
#endif
