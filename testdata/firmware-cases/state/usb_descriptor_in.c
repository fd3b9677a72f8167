/* A descriptor is sent in packets from a pointer and a length kept between interrupts. */
#include <stdint.h>
static const uint8_t device_desc[18] = {18, 1}, config_desc[34] = {9, 2};
static const uint8_t *src;
static uint16_t left;
volatile uint8_t EP0_FIFO;
volatile uint16_t USB_ISTR, SETUP_VALUE, SETUP_LENGTH;
static void get_descriptor(uint8_t type, uint16_t asked)
{
    uint16_t size;
    if (type == 1) {
        src = device_desc;
#ifdef DEFECT
        size = sizeof config_desc;
#else
        size = sizeof device_desc;
#endif
    } else {
        src = config_desc;
        size = sizeof config_desc;
    }
    left = asked < size ? asked : size;
}
void USB_IRQHandler(void)
{
    if (USB_ISTR & 1)
        get_descriptor(SETUP_VALUE >> 8, SETUP_LENGTH);
    uint16_t n = left > 8 ? 8 : left;
    left -= n;
    while (n--)
        EP0_FIFO = *src++;
}
#ifdef RUN
int main(void)
{
    SETUP_LENGTH = 64; for (int t = 1; t < 3; t++) { SETUP_VALUE = t << 8; for (int i = 0; i < 8; i++) { USB_ISTR = !i; USB_IRQHandler(); } }
    return 0;
}
#endif
