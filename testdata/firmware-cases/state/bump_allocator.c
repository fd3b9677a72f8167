/* An arena hands out zeroed pieces. */
#include <stdint.h>
#include <string.h>
static uint8_t arena[64];
static uint8_t *next = arena;
void *arena_take(uint16_t n)
{
#ifdef DEFECT
    if (n > sizeof arena)
#else
    if (n > arena + sizeof arena - next)
#endif
        return 0;
    void *p = next;
    memset(next, 0, n);
    next += n;
    return p;
}
void arena_reset(void) { next = arena; }
#ifdef RUN
int main(void) { arena_take(40); arena_take(40); return 0; }
#endif
