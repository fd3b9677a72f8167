/* A stepper's phase moves in either direction round the half-step table. */
#include <stdint.h>
static const uint8_t half_step[8] = {1, 3, 2, 6, 4, 12, 8, 9};
struct motor { int8_t phase, dir; volatile uint8_t *port; };
volatile uint8_t PORTA, PORTB;
static struct motor axes[2] = {{0, 1, &PORTA}, {0, 1, &PORTB}};
static void step(struct motor *m)
{
    m->phase += m->dir;
    if (m->phase > 7)
        m->phase = 0;
    else if (m->phase < 0)
#ifdef DEFECT
        m->phase = 8;
#else
        m->phase = 7;
#endif
    *m->port = half_step[m->phase];
}
void axis_direction(unsigned axis, int forward)
{
    if (axis < 2)
        axes[axis].dir = forward ? 1 : -1;
}
void TIM2_IRQHandler(void)
{
    step(&axes[0]);
    step(&axes[1]);
}
#ifdef RUN
int main(void)
{
    axis_direction(1, 0); for (int i = 0; i < 20; i++) TIM2_IRQHandler();
    return 0;
}
#endif
