/* A reader follows a circular DMA by its remaining count. */
#include <stdint.h>
static uint8_t ring[16];
static unsigned tail;
volatile uint32_t NDTR = 3;
void consume(uint8_t);
void poll(void)
{
    unsigned head = (16 - NDTR) % 16;
    while (tail != head) {
        consume(ring[tail]);
#ifdef DEFECT
        if (++tail > 16)
#else
        if (++tail == 16)
#endif
            tail = 0;
    }
}
#ifdef RUN
void consume(uint8_t c) { }
int main(void) { poll(); NDTR = 14; poll(); return 0; }
#endif
