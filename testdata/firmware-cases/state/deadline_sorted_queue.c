/* Deferred work is kept sorted by deadline with an insertion loop. */
#include <stdint.h>
#define JOBS 7
struct job { uint32_t due; uint8_t what; };
static struct job jobs[JOBS];
static uint8_t pending;
int defer(uint32_t due, uint8_t what)
{
    if (pending >= JOBS)
        return -1;
    uint8_t i = pending++;
    while (i > 0 && jobs[i - 1].due < due) {
        jobs[i] = jobs[i - 1];
        i--;
    }
    jobs[i].due = due;
    jobs[i].what = what;
    return 0;
}
int next_due(uint32_t now)
{
    if (pending == 0 || jobs[pending - 1].due > now)
        return -1;
#ifdef DEFECT
    return jobs[pending--].what;
#else
    return jobs[--pending].what;
#endif
}
#ifdef RUN
int main(void)
{
    for (int i = 0; i < 9; i++) defer(i, i); for (int i = 0; i < 9; i++) next_due(100);
    return 0;
}
#endif
