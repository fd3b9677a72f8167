/* The tick walks as many software timers as were created. */
#include <stdint.h>
#define NTIMERS 6
typedef void (*timer_fn)(void);
static struct { uint32_t left, period; timer_fn fn; } timers[NTIMERS];
static volatile uint8_t used;
int timer_create_periodic(uint32_t period, timer_fn fn)
{
    uint8_t id = used;
    if (id >= NTIMERS || !fn)
        return -1;
    timers[id].left = timers[id].period = period;
    timers[id].fn = fn;
    used = id + 1;
    return id;
}
void SysTick_Handler(void)
{
#ifdef DEFECT
    for (uint8_t i = 0; i <= used; i++) {
#else
    for (uint8_t i = 0; i < used; i++) {
#endif
        if (timers[i].left && --timers[i].left == 0) {
            timers[i].left = timers[i].period;
            timers[i].fn();
        }
    }
}
#ifdef RUN
static void blink(void) {}
int main(void)
{
    for (int i = 0; i < 8; i++) { timer_create_periodic(2, blink); SysTick_Handler(); }
    return 0;
}
#endif
