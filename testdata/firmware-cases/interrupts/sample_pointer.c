/* A handler walks a pointer over 16-bit samples. */
#include <stdint.h>
static int16_t block[12];
static int16_t *in = block;
volatile int16_t DR;
void block_ready(const int16_t *);
void I2S_IRQHandler(void)
{
    *in++ = DR;
#ifdef DEFECT
    if (in == &block[13]) {
#else
    if (in == &block[12]) {
#endif
        in = block;
        block_ready(block);
    }
}
#ifdef RUN
void block_ready(const int16_t *p) { }
int main(void) { for (int i = 0; i < 40; i++) I2S_IRQHandler(); return 0; }
#endif
