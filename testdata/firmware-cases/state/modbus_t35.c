/* Modbus RTU collects bytes in one interrupt and finds the CRC in another. */
#include <stdint.h>
static uint8_t adu[64];
static volatile uint8_t adu_len;
volatile uint8_t RXD;
volatile uint16_t TIM_CNT;
void mb_dispatch(const uint8_t *pdu, unsigned n, uint16_t crc);
void USART1_IRQHandler(void)
{
    uint8_t n = adu_len;
    if (n < sizeof adu) {
        adu[n] = RXD;
        adu_len = n + 1;
    }
    TIM_CNT = 0;
}
void TIM3_IRQHandler(void)
{
    uint8_t n = adu_len;
    adu_len = 0;
#ifdef DEFECT
    if (n < 1)
#else
    if (n < 4)
#endif
        return;
    uint16_t crc = adu[n - 2] | adu[n - 1] << 8;
    mb_dispatch(adu, n - 2, crc);
}
#ifdef RUN
void mb_dispatch(const uint8_t *p, unsigned n, uint16_t c) { (void)p; (void)n; (void)c; }
int main(void)
{
    for (int n = 70; n >= 0; n--) { for (int i = 0; i < n; i++) USART1_IRQHandler(); TIM3_IRQHandler(); }
    return 0;
}
#endif
