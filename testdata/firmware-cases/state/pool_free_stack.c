/* A block pool keeps its free block numbers on a stack. */
#include <stdint.h>
#include <string.h>
#define BLOCKS 8
static uint8_t blocks[BLOCKS][24];
static uint8_t free_ids[BLOCKS];
static int top;
void pool_init(void)
{
    for (int i = 0; i < BLOCKS; i++)
        free_ids[i] = i;
    top = BLOCKS;
}
int pool_get(void)
{
    if (top == 0)
        return -1;
    uint8_t id = free_ids[--top];
    memset(blocks[id], 0, sizeof blocks[id]);
    return id;
}
void pool_put(int id)
{
#ifdef DEFECT
    if (id < 0 || id > BLOCKS || top >= BLOCKS)
#else
    if (id < 0 || id >= BLOCKS || top >= BLOCKS)
#endif
        return;
    free_ids[top++] = (uint8_t)id;
}
#ifdef RUN
int main(void)
{
    pool_init(); pool_put(pool_get()); pool_get(); pool_put(8); for (int i = 0; i < 10; i++) pool_get();
    return 0;
}
#endif
