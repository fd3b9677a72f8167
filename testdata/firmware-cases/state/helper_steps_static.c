/* A helper with a loop appends, and its caller checks the room. */
#include <stdint.h>
static uint8_t out[16];
static unsigned length;
static void put(uint32_t x, unsigned bytes)
{
    while (bytes--) {
        out[length++] = x;
        x >>= 8;
    }
}
int record(uint32_t a, uint16_t b)
{
#ifdef DEFECT
    if (length + 4 > sizeof out)
#else
    if (length + 6 > sizeof out)
#endif
        return -1;
    put(a, 4);
    put(b, 2);
    return 0;
}
void restart(void) { length = 0; }
#ifdef RUN
int main(void) { for (int i = 0; i < 9; i++) record(1, 2); return 0; }
#endif
