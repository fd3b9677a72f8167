/* A MIDI parser takes the data length from a table and keeps running status. */
#include <stdint.h>
void midi_event(uint8_t status, uint8_t a, uint8_t b);
static const uint8_t data_len[7] = {2, 2, 2, 2, 1, 1, 2};
static uint8_t status, need, have, data[2];
void midi_in(uint8_t b)
{
    if (b >= 0xf8)
        return;
    if (b >= 0xf0) {
        status = 0;
        return;
    }
    if (b & 0x80) {
        status = b;
        need = data_len[(b >> 4) - 8];
        have = 0;
        return;
    }
    if (!status)
        return;
    data[have++] = b;
    if (have == need) {
        midi_event(status, data[0], data[1]);
#ifdef DEFECT
        need = 0;
#else
        have = 0;
#endif
    }
}
#ifdef RUN
void midi_event(uint8_t s, uint8_t a, uint8_t b) { (void)s; (void)a; (void)b; }
int main(void)
{
    midi_in(0x90); for (int i = 0; i < 8; i++) midi_in(60);
    return 0;
}
#endif
