/* Main forgets to call the init function. */
static int taps;
static float z[8];
void fir_init(void) { taps = 8; }
void start(void);
void TIM1_IRQHandler(void) { z[taps - 1] = 0; }
int main(void)
{
#ifndef DEFECT
    fir_init();
#endif
    start();
    return 0;
}
#ifdef RUN
void start(void) { TIM1_IRQHandler(); }
#endif
