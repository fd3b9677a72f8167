/* A system-exclusive buffer keeps room for its end marker. */
#include <stdint.h>
#define SYSEX_MAX 40
static uint8_t sysex[SYSEX_MAX];
static int pos = -1;
void sysex_done(const uint8_t *p, int n);
void sysex_byte(uint8_t b)
{
    if (b == 0xf0) {
        sysex[0] = b;
        pos = 1;
        return;
    }
    if (pos < 0)
        return;
    if (b == 0xf7) {
        sysex[pos++] = b;
        sysex_done(sysex, pos);
        pos = -1;
    } else if (b & 0x80) {
        pos = -1;
#ifdef DEFECT
    } else if (pos < SYSEX_MAX) {
#else
    } else if (pos < SYSEX_MAX - 1) {
#endif
        sysex[pos++] = b;
    }
}
#ifdef RUN
void sysex_done(const uint8_t *p, int n) { (void)p; (void)n; }
int main(void)
{
    sysex_byte(0xf0); for (int i = 0; i < 60; i++) sysex_byte(1); sysex_byte(0xf7);
    return 0;
}
#endif
