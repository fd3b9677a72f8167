/* A round-robin scheduler's current task is none until the first switch. */
#include <stdint.h>
#define NTASK 5
struct tcb { uint32_t sp, ticks; uint8_t runnable; };
static struct tcb tasks[NTASK];
static volatile int8_t running = -1;
void task_wake(unsigned id)
{
    if (id < NTASK)
        tasks[id].runnable = 1;
}
void PendSV_Handler(void)
{
    int t = running;
    for (int tries = 0; tries < NTASK; tries++) {
        t = (t + 1) % NTASK;
        if (tasks[t].runnable) {
            running = t;
            return;
        }
    }
    running = -1;
}
void SysTick_Handler(void)
{
    int t = running;
#ifdef DEFECT
    if (t != 0)
#else
    if (t >= 0)
#endif
        tasks[t].ticks++;
}
#ifdef RUN
int main(void)
{
    SysTick_Handler(); task_wake(4); task_wake(1); for (int i = 0; i < 9; i++) { PendSV_Handler(); SysTick_Handler(); }
    return 0;
}
#endif
