/* A CAN interrupt stores the length code that a task later copies by. */
#include <stdint.h>
struct mailbox { uint32_t id; uint8_t dlc, full; uint8_t data[8]; };
static volatile struct mailbox box[3];
volatile uint32_t CAN_RIR, CAN_RDTR;
volatile uint8_t CAN_DATA[8];
void can_deliver(uint32_t id, const uint8_t *d, unsigned n);
void CAN1_RX0_IRQHandler(void)
{
    unsigned filter = (CAN_RDTR >> 8) & 0xff;
    uint8_t dlc = CAN_RDTR & 0x0f;
    if (filter >= 3)
        return;
    volatile struct mailbox *m = &box[filter];
    m->id = CAN_RIR >> 21;
#ifdef DEFECT
    m->dlc = dlc > 9 ? 8 : dlc;
#else
    m->dlc = dlc > 8 ? 8 : dlc;
#endif
    for (int i = 0; i < 8; i++)
        m->data[i] = CAN_DATA[i];
    m->full = 1;
}
void can_poll(void)
{
    for (int k = 0; k < 3; k++) {
        uint8_t copy[8], n = box[k].dlc;
        if (!box[k].full)
            continue;
        for (uint8_t i = 0; i < n; i++)
            copy[i] = box[k].data[i];
        box[k].full = 0;
        can_deliver(box[k].id, copy, n);
    }
}
#ifdef RUN
void can_deliver(uint32_t id, const uint8_t *d, unsigned n) { (void)id; (void)d; (void)n; }
int main(void)
{
    for (int d = 0; d < 16; d++) { CAN_RDTR = 0x100 | d; CAN1_RX0_IRQHandler(); can_poll(); }
    return 0;
}
#endif
