/* Consistent overhead byte stuffing of a short packet. */
#include <stdint.h>
static volatile uint8_t port = 1;
#ifdef DEFECT
static uint8_t wire[121];
#else
static uint8_t wire[122];
#endif

static int stuff(uint8_t *out, int n)
{
    int code_at = 0, at = 1;
    uint8_t code = 1;
    for (int i = 0; i < n; i++) {
        uint8_t b = port;
        if (b) {
            out[at++] = b;
            code++;
        } else {
            out[code_at] = code;
            code = 1;
            code_at = at++;
        }
    }
    out[code_at] = code;
    out[at++] = 0;
    return at;
}

int main(void) { return stuff(wire, 120) == 0; }
