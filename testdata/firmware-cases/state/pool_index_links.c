/* A pool's free list is linked by index and ends in a sentinel. */
#include <stdint.h>
#define NBUF 6
#define NIL 0xff
static struct { uint8_t next; uint8_t data[15]; } pool[NBUF];
static uint8_t free_head = NIL;
void buf_init(void)
{
    for (uint8_t i = 0; i < NBUF; i++)
#ifdef DEFECT
        pool[i].next = i + 1 <= NBUF ? i + 1 : NIL;
#else
        pool[i].next = i + 1 < NBUF ? i + 1 : NIL;
#endif
    free_head = 0;
}
uint8_t buf_alloc(void)
{
    uint8_t i = free_head;
    if (i != NIL) {
        free_head = pool[i].next;
        pool[i].data[0] = 0;
    }
    return i;
}
void buf_free(uint8_t i)
{
    if (i >= NBUF)
        return;
    pool[i].next = free_head;
    free_head = i;
}
#ifdef RUN
int main(void)
{
    buf_init(); buf_free(buf_alloc()); for (int i = 0; i < 8; i++) buf_alloc();
    return 0;
}
#endif
