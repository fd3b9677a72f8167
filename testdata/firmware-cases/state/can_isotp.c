/* ISO-TP reassembles consecutive CAN frames after a first frame gives the size. */
#include <stdint.h>
#include <stdbool.h>
#include <string.h>
struct isotp { uint16_t total, done; bool busy; uint8_t msg[61]; };
static struct isotp diag;
volatile uint8_t CAN_RX[8];
void uds_request(const uint8_t *p, unsigned n);
static void isotp_frame(struct isotp *t, const uint8_t f[8])
{
    if (f[0] >> 4 == 1) {
        t->total = (f[0] & 15) << 8 | f[1];
        t->busy = t->total > 7 && t->total <= sizeof t->msg;
        memcpy(t->msg, f + 2, 6);
        t->done = 6;
    } else if (f[0] >> 4 == 2 && t->busy) {
#ifdef DEFECT
        unsigned n = t->total;
#else
        unsigned n = t->total - t->done;
#endif
        if (n > 7)
            n = 7;
        for (unsigned i = 0; i < n; i++)
            t->msg[t->done++] = f[1 + i];
        if (t->done >= t->total) {
            t->busy = false;
            uds_request(t->msg, t->total);
        }
    }
}
void CAN_RX_IRQHandler(void)
{
    uint8_t f[8];
    for (int i = 0; i < 8; i++)
        f[i] = CAN_RX[i];
    isotp_frame(&diag, f);
}
#ifdef RUN
void uds_request(const uint8_t *p, unsigned n) { (void)p; (void)n; }
int main(void)
{
    CAN_RX[0] = 0x10; CAN_RX[1] = 61; CAN_RX_IRQHandler(); CAN_RX[0] = 0x21; for (int i = 0; i < 10; i++) CAN_RX_IRQHandler();
    return 0;
}
#endif
