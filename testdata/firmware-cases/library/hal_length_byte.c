/* A received byte is the length of the next transfer. */
#include "stm32f4xx_hal.h"
extern UART_HandleTypeDef huart2;
#ifdef DEFECT
static uint8_t payload[64];
#else
static uint8_t payload[255];
#endif
void poll(void)
{
    uint8_t length;
    if (HAL_UART_Receive(&huart2, &length, 1, 10) == HAL_OK)
        HAL_UART_Receive(&huart2, payload, length, 10);
}
