/* An infrared decoder packs pulse widths into bytes by a bit counter. */
#include <stdint.h>
#include <string.h>
enum phase { IDLE, LEADER, BITS };
static enum phase phase;
static uint8_t code[4], nbits;
void ir_key(uint8_t addr, uint8_t cmd);
void ir_edge(uint16_t us)
{
    switch (phase) {
    case IDLE:
        if (us > 8000)
            phase = LEADER;
        break;
    case LEADER:
        memset(code, 0, sizeof code);
        nbits = 0;
        phase = us > 4000 ? BITS : IDLE;
        break;
    case BITS:
        if (us > 1600)
            code[nbits >> 3] |= 1u << (nbits & 7);
#ifdef DEFECT
        if (++nbits > 32) {
#else
        if (++nbits == 32) {
#endif
            ir_key(code[0], code[2]);
            phase = IDLE;
        }
        break;
    }
}
#ifdef RUN
void ir_key(uint8_t a, uint8_t c) { (void)a; (void)c; }
int main(void)
{
    ir_edge(9000); ir_edge(4500); for (int i = 0; i < 40; i++) ir_edge(2200);
    return 0;
}
#endif
