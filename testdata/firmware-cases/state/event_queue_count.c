/* An event queue finds its free slot from the head and the count. */
#include <stdint.h>
#include <stdbool.h>
#define DEPTH 10
typedef struct { uint16_t sig, arg; } event_t;
static event_t queue[DEPTH];
static unsigned first, count;
bool event_post(uint16_t sig, uint16_t arg)
{
    if (count == DEPTH)
        return false;
    unsigned slot = first + count;
#ifdef DEFECT
    if (slot > DEPTH)
#else
    if (slot >= DEPTH)
#endif
        slot -= DEPTH;
    queue[slot] = (event_t){sig, arg};
    count++;
    return true;
}
bool event_take(event_t *e)
{
    if (count == 0)
        return false;
    *e = queue[first];
    if (++first == DEPTH)
        first = 0;
    count--;
    return true;
}
#ifdef RUN
int main(void)
{
    event_t e; for (int i = 0; i < 30; i++) { event_post(1, 2); event_post(1, 2); event_take(&e); }
    return 0;
}
#endif
