/* A keypad scan takes one column each tick and debounces every key in it. */
#include <stdint.h>
#include <string.h>
#define NROW 4
#define NCOL 3
static uint8_t integrator[NROW * NCOL];
static uint8_t column;
volatile uint8_t KEY_IN, KEY_OUT;
void key_down(unsigned k);
void TIM7_IRQHandler(void)
{
    uint8_t rows = KEY_IN;
    for (unsigned r = 0; r < NROW; r++) {
        unsigned k = column * NROW + r;
        if (!(rows & (1u << r)))
            integrator[k] = 0;
        else if (integrator[k] < 5 && ++integrator[k] == 5)
            key_down(k);
    }
#ifdef DEFECT
    column = (column + 1) % NROW;
#else
    column = (column + 1) % NCOL;
#endif
    KEY_OUT = 1u << column;
}
void keypad_reset(void)
{
    memset(integrator, 0, sizeof integrator);
}
#ifdef RUN
void key_down(unsigned k) { (void)k; }
int main(void)
{
    KEY_IN = 5; for (int i = 0; i < 30; i++) TIM7_IRQHandler();
    return 0;
}
#endif
