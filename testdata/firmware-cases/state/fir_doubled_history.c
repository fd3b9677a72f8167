/* Two filters keep a doubled history so that the taps read straight through. */
#include <stdint.h>
#define TAPS 7
typedef struct { unsigned at; int32_t hist[2 * TAPS]; } fir_t;
static const int16_t coef[TAPS] = {1, 3, 6, 8, 6, 3, 1};
static fir_t left, right;
volatile int16_t I2S_L, I2S_R;
static int16_t fir_run(fir_t *f, int16_t x)
{
#ifdef DEFECT
    f->at = f->at ? f->at - 1 : TAPS;
#else
    f->at = f->at ? f->at - 1 : TAPS - 1;
#endif
    f->hist[f->at] = x;
    f->hist[f->at + TAPS] = x;
    const int32_t *h = &f->hist[f->at];
    int32_t acc = 0;
    for (unsigned k = 0; k < TAPS; k++)
        acc += coef[k] * *h++;
    return (int16_t)(acc / 28);
}
void I2S_IRQHandler(void)
{
    I2S_L = fir_run(&left, I2S_L);
    I2S_R = fir_run(&right, I2S_R);
}
#ifdef RUN
int main(void)
{
    for (int i = 0; i < 30; i++) I2S_IRQHandler();
    return 0;
}
#endif
