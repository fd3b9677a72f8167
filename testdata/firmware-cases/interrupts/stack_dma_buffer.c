/* A buffer on the stack is handed to a DMA channel, and a status bit is polled. */
#include <stdint.h>
static int level[4];
volatile uintptr_t MAR;
volatile uint32_t SR;
#ifdef RUN
#define SR (*(uint8_t *)MAR = 4, 1)
#endif
int read_level(void)
{
    uint8_t answer[2];
    MAR = (uintptr_t)answer;
    answer[0] = 0;
    while (!(SR & 1)) { }
#ifdef DEFECT
    return level[answer[0] ];
#else
    return level[answer[0] & 3];
#endif
}
#ifdef RUN
int main(void) { read_level(); return 0; }
#endif
