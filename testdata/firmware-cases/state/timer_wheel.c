/* A timer wheel's hand is advanced by the tick and offset by the caller. */
#include <stdint.h>
#define SPOKES 12
static volatile uint16_t wheel[SPOKES];
static volatile uint8_t hand;
void fire(uint16_t mask);
int wheel_arm(unsigned id, unsigned ticks)
{
#ifdef DEFECT
    if (id >= 16 || ticks == 0 || ticks >= 2 * SPOKES)
#else
    if (id >= 16 || ticks == 0 || ticks >= SPOKES)
#endif
        return -1;
    unsigned at = hand + ticks;
    if (at >= SPOKES)
        at -= SPOKES;
    wheel[at] |= 1u << id;
    return 0;
}
void SysTick_Handler(void)
{
    uint8_t h = hand + 1;
    if (h == SPOKES)
        h = 0;
    hand = h;
    fire(wheel[h]);
    wheel[h] = 0;
}
#ifdef RUN
void fire(uint16_t m) { (void)m; }
int main(void)
{
    for (int i = 0; i < 30; i++) { wheel_arm(1, i); wheel_arm(2, 20); SysTick_Handler(); }
    return 0;
}
#endif
