/* Receives a frame whose length comes first. */
#include <stdint.h>
static volatile uint8_t uart = 33;
static uint8_t body[32];

int main(void)
{
    enum { IDLE, BODY } state = IDLE;
    unsigned length = 0, got = 0;
    for (int t = 0; t < 400; t++) {
        uint8_t b = uart;
        switch (state) {
        case IDLE:
#ifdef DEFECT
            if (b > 0 && b <= sizeof body + 1) {
#else
            if (b > 0 && b <= sizeof body) {
#endif
                length = b;
                got = 0;
                state = BODY;
            }
            break;
        case BODY:
            body[got++] = b;
            if (got == length)
                state = IDLE;
            break;
        }
    }
    return 0;
}
