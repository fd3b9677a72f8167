/* The count of a DMA transfer is given in bytes. */
#include "stm32f4xx_hal.h"
extern ADC_HandleTypeDef hadc1;
static uint16_t samples[32];
#ifdef DEFECT
void start(void) { HAL_ADC_Start_DMA(&hadc1, (uint32_t *)samples, sizeof samples); }
#else
void start(void) { HAL_ADC_Start_DMA(&hadc1, (uint32_t *)samples, 32); }
#endif
