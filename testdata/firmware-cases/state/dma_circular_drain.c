/* The idle interrupt drains a circular DMA buffer up to the hardware position. */
#include <stdint.h>
#define RX_LEN 60u
static uint8_t dma_rx[RX_LEN];
static unsigned last;
volatile uint32_t DMA_CNDTR;
void consume(uint8_t b);
void USART3_IRQHandler(void)
{
    uint32_t left = DMA_CNDTR;
    if (left == 0 || left > RX_LEN)
        left = RX_LEN;
    unsigned pos = RX_LEN - left;
    if (pos < last) {
#ifdef DEFECT
        while (last <= RX_LEN)
#else
        while (last < RX_LEN)
#endif
            consume(dma_rx[last++]);
        last = 0;
    }
    while (last < pos)
        consume(dma_rx[last++]);
}
#ifdef RUN
void consume(uint8_t b) { (void)b; }
int main(void)
{
    DMA_CNDTR = 10; USART3_IRQHandler(); DMA_CNDTR = 50; USART3_IRQHandler();
    return 0;
}
#endif
