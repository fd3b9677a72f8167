/* A helper turns a handle into a pointer, and its guard is one too wide. The access is in its callers. */
#include <stdint.h>
enum { TIMERS = 8 };
struct timer { uint32_t period, left; uint8_t armed; };
static struct timer timers[TIMERS];

static int timer_find(unsigned handle, struct timer **found)
{
    if (handle == 0 || handle > TIMERS)
        return -1;
#ifdef DEFECT
    *found = &timers[handle];
#else
    *found = &timers[handle - 1];
#endif
    return 0;
}

int timer_stop(unsigned handle)
{
    struct timer *t;
    int status = timer_find(handle, &t);
    if (status != 0)
        return status;
    t->armed = 0;
    return 0;
}

int timer_start(unsigned handle, uint32_t period)
{
    struct timer *t;
    if (timer_find(handle, &t))
        return -1;
    t->period = t->left = period;
    t->armed = 1;
    return 0;
}

#ifdef RUN
int main(void) { timer_start(TIMERS, 5); return timer_stop(TIMERS); }
#endif
