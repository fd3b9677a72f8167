/* An I2C slave's register pointer is set by the master and then increments. */
#include <stdint.h>
#include <stdbool.h>
#define NREGS 20
static uint8_t regs[NREGS];
static uint8_t reg_ptr;
static bool want_address;
volatile uint8_t TWSR, TWDR;
static void advance(void)
{
    reg_ptr = reg_ptr == NREGS - 1 ? 0 : reg_ptr + 1;
}
void TWI_IRQHandler(void)
{
    switch (TWSR & 0xf8) {
    case 0x60:
        want_address = true;
        break;
    case 0x80: {
        uint8_t b = TWDR;
        if (want_address) {
#ifdef DEFECT
            reg_ptr = b & NREGS;
#else
            reg_ptr = b % NREGS;
#endif
            want_address = false;
        } else {
            regs[reg_ptr] = b;
            advance();
        }
        break;
    }
    case 0xa8:
    case 0xb8:
        TWDR = regs[reg_ptr];
        advance();
        break;
    }
}
#ifdef RUN
int main(void)
{
    for (int a = 0; a < 32; a++) { TWSR = 0x60; TWI_IRQHandler(); TWSR = 0x80; TWDR = a; TWI_IRQHandler(); TWSR = 0xa8; TWI_IRQHandler(); }
    return 0;
}
#endif
