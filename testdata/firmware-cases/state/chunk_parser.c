/* A frame parser is fed in chunks, and returns from the middle of its loop. */
#include <stddef.h>
#include <stdint.h>
enum { IDLE, CLASS, LENGTH, PAYLOAD, CHECK };
struct parser { int state; uint8_t kind, sum; uint16_t want, got; uint8_t payload[24]; uint32_t frames; };
void parser_reset(struct parser *p) { p->state = IDLE; p->got = 0; }
int parser_feed(struct parser *p, const uint8_t *data, size_t n)
{
    for (size_t i = 0; i < n; i++) {
        uint8_t c = data[i];
        switch (p->state) {
        case IDLE:
            if (c == 0xb5)
                p->state = CLASS;
            break;
        case CLASS:
            p->kind = p->sum = c;
            p->state = LENGTH;
            break;
        case LENGTH:
            if (c > sizeof p->payload) {
                p->state = IDLE;
                return -1;
            }
            p->want = c;
            p->got = 0;
#ifdef DEFECT
            p->state = PAYLOAD;
#else
            p->state = c ? PAYLOAD : CHECK;
#endif
            break;
        case PAYLOAD:
            p->payload[p->got++] = c;
            p->sum += c;
            if (p->got == p->want)
                p->state = CHECK;
            break;
        default:
            p->state = IDLE;
            p->frames++;
            return c == p->sum;
        }
    }
    return 0;
}
#ifdef RUN
int main(void) { struct parser p = {0}; uint8_t d[64] = {0xb5, 1, 0}; parser_feed(&p, d, sizeof d); return 0; }
#endif
