#include "board.h"

typedef struct {
    volatile uint32_t status;
    volatile uint32_t data;
    volatile uint32_t dma_address;
    volatile uint32_t dma_count;
} port;

#define ADC ((port *)0x40012000u)
#define UART ((port *)0x40004400u)
#define READY 0x2u

int16_t adc_read(void)
{
    while (!(ADC->status & READY)) {
    }
    return (int16_t)ADC->data;
}

void uart_start(const uint8_t *bytes, int length)
{
    while (!(UART->status & READY)) {
    }
    UART->dma_address = (uint32_t)(uintptr_t)bytes;
    UART->dma_count = (uint32_t)length;
}
