/* A handler moves a plain index while main talks to a register. */
static int t[4];
static unsigned n;
volatile unsigned DR;
void EXTI0_IRQHandler(void) { n++; }
#ifdef RUN
#define PREEMPT for (int k = 0; k < 4; k++) EXTI0_IRQHandler()
#else
#define PREEMPT
#endif
int main(void)
{
    unsigned i = n;
    if (i < 4) {
        DR = 1;
        PREEMPT;
#ifdef DEFECT
        t[n] = 1;
#else
        t[i] = 1;
#endif
    }
    return 0;
}
