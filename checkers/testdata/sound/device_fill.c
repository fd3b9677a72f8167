// flags: --strict
// A device fills the buffer whose address it is given.
#include <stdint.h>

struct dma { volatile uint32_t target, busy; };
static int table[4];

int receive(struct dma *dma)
{
    uint8_t frame[4] = { 0 };
    dma->target = (uint32_t)frame;
    while (dma->busy) {}
    return table[frame[0]]; // want `warning: .*table`
}
