/* Works on one half of a DMA buffer and then on the other. */
#include <stdint.h>
#ifdef DEFECT
static int16_t dma[127];
#else
static int16_t dma[128];
#endif

static void half(int16_t *p, int n)
{
    do
        *p++ >>= 1;
    while (--n);
}

int main(void)
{
    int side = 0;
    for (int t = 0; t < 100; t++) {
        half(dma + side * 64, 64);
        side ^= 1;
    }
    return 0;
}
