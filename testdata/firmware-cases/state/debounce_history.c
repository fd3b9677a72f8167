/* Key debouncing ANDs a circular history of port samples. */
#include <stdint.h>
#define CHECKS 5
volatile uint16_t GPIO_IDR;
static uint16_t history[CHECKS];
static uint8_t slot;
static uint16_t stable;
void TIM6_IRQHandler(void)
{
    history[slot] = GPIO_IDR;
#ifdef DEFECT
    if (slot++ >= CHECKS)
#else
    if (++slot >= CHECKS)
#endif
        slot = 0;
}
uint16_t keys_pressed(void)
{
    uint16_t all = 0xffff;
    for (int i = 0; i < CHECKS; i++)
        all &= history[i];
    uint16_t edges = all & ~stable;
    stable = all;
    return edges;
}
#ifdef RUN
int main(void)
{
    for (int i = 0; i < 20; i++) { TIM6_IRQHandler(); keys_pressed(); }
    return 0;
}
#endif
