/* A control OUT transfer is reassembled up to the length given in SETUP. */
#include <stdint.h>
#include <string.h>
static uint8_t ctrl[96];
static uint8_t fifo[8];
static uint16_t expected, received;
void usb_request_done(const uint8_t *d, unsigned n);
int ep0_setup(uint16_t wLength)
{
    if (wLength > sizeof ctrl)
        return -1;
    expected = wLength;
    received = 0;
    return 0;
}
void ep0_out(uint8_t count)
{
    if (count > sizeof fifo)
        return;
#ifdef DEFECT
    if (count > expected)
#else
    if (count > expected - received)
#endif
        count = expected - received;
    memcpy(ctrl + received, fifo, count);
    received += count;
    if (received == expected) {
        usb_request_done(ctrl, received);
        expected = received = 0;
    }
}
#ifdef RUN
void usb_request_done(const uint8_t *d, unsigned n) { (void)d; (void)n; }
int main(void)
{
    ep0_setup(96); for (int i = 0; i < 16; i++) ep0_out(7);
    return 0;
}
#endif
