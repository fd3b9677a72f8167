#ifndef BOARD_H
#define BOARD_H

#include <stdint.h>

int16_t adc_read(void);

/* Hands a buffer to the UART, which sends it by DMA. */
void uart_start(const uint8_t *bytes, int length);

#endif
