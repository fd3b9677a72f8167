/* Modbus ASCII stores two hexadecimal digits in each byte. */
#include <stdint.h>
#include <stdbool.h>
#include <stdlib.h>
static uint8_t pdu[30];
static uint8_t nibbles;
static bool in_frame;
int uart_getchar(void);
void handle_pdu(const uint8_t *p, unsigned n);
static void on_char(uint8_t c)
{
    if (c == ':') {
        in_frame = true;
        nibbles = 0;
    } else if (in_frame && c == '\r') {
        handle_pdu(pdu, nibbles / 2);
        in_frame = false;
    } else if (in_frame) {
        uint8_t v = (c <= '9' ? c - '0' : c - 'A' + 10) & 15;
        if (nibbles & 1)
            pdu[nibbles / 2] |= v;
        else
            pdu[nibbles / 2] = v << 4;
        if (++nibbles == 2 * sizeof pdu)
#ifdef DEFECT
            in_frame = true;
#else
            in_frame = false;
#endif
    }
}
int main(void)
{
    for (;;)
        on_char((uint8_t)uart_getchar());
}
#ifdef RUN
int uart_getchar(void) { static int n; if (++n > 90) exit(0); return n == 1 ? ':' : 'A'; }
void handle_pdu(const uint8_t *p, unsigned n) { (void)p; (void)n; }
#endif
