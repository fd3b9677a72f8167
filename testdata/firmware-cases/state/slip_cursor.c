/* A SLIP decoder keeps a write pointer between bytes. */
#include <stdint.h>
#include <stddef.h>
#include <stdbool.h>
void ip_input(const uint8_t *p, size_t n);
static uint8_t pkt[72];
static uint8_t *wp = pkt;
static bool esc, overrun;
void slip_rx(uint8_t c)
{
    if (c == 0xc0) {
        if (wp != pkt && !overrun)
            ip_input(pkt, (size_t)(wp - pkt));
        wp = pkt;
        esc = overrun = false;
        return;
    }
    if (c == 0xdb) {
        esc = true;
        return;
    }
    if (esc)
        c = c == 0xdc ? 0xc0 : 0xdb;
    esc = false;
#ifdef DEFECT
    if (wp <= pkt + sizeof pkt)
#else
    if (wp < pkt + sizeof pkt)
#endif
        *wp++ = c;
    else
        overrun = true;
}
#ifdef RUN
void ip_input(const uint8_t *p, size_t n) { (void)p; (void)n; }
int main(void)
{
    for (int i = 0; i < 100; i++) slip_rx(1); slip_rx(0xc0);
    return 0;
}
#endif
