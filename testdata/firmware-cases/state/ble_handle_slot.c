/* A connection's slot is found when it connects and used by later events. */
#include <stdint.h>
#include <stdbool.h>
#define MAX_CONN 3
#define NO_SLOT MAX_CONN
static struct conn { bool open; uint16_t handle, mtu; } conns[MAX_CONN];
static uint8_t newest = NO_SLOT;
void ble_on_connect(uint16_t handle)
{
    uint8_t i = 0;
    while (i < MAX_CONN && conns[i].open)
        i++;
    newest = i;
    if (i == NO_SLOT)
        return;
    conns[i] = (struct conn){true, handle, 23};
}
void ble_on_mtu(uint16_t mtu)
{
#ifdef DEFECT
    if (newest != 0xff)
#else
    if (newest != NO_SLOT)
#endif
        conns[newest].mtu = mtu;
}
void ble_on_disconnect(uint16_t handle)
{
    for (struct conn *c = conns; c < conns + MAX_CONN; c++)
        if (c->handle == handle)
            c->open = false;
}
#ifdef RUN
int main(void)
{
    for (int i = 0; i < 5; i++) { ble_on_connect(i); ble_on_mtu(100); } ble_on_disconnect(1);
    return 0;
}
#endif
