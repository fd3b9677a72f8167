#include "filter.h"

static struct filter lowpass;
static float state[8 + 16 - 2], block[16];
volatile float output;

void DMA_IRQHandler(void)
{
    output = filter_run(&lowpass, block, 16); // want `error: filter_run writes 1 element past the end of state.*filter.c:15: the write is here`
}

int main(void)
{
    filter_init(&lowpass, 8, state);
    for (;;) {
    }
}
