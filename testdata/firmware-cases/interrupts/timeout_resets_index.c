/* A timer drops a frame that stalls, while the receiver fills it. */
#include <stdint.h>
static uint8_t frame[8];
static volatile uint8_t length;
volatile uint32_t DR, CNT;
void TIM4_IRQHandler(void) { length = 0; }
void USART3_IRQHandler(void)
{
#ifdef DEFECT
    if (length <= sizeof frame) {
#else
    if (length < sizeof frame) {
#endif
        CNT = 0;
        frame[length++] = DR;
    }
}
#ifdef RUN
int main(void) { for (int i = 0; i < 30; i++) USART3_IRQHandler(); return 0; }
#endif
