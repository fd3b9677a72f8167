/* Builds the tables of a Galois field. */
#include <stdint.h>
#ifdef DEFECT
static uint8_t logs[255], powers[255];
#else
static uint8_t logs[256], powers[255];
#endif

int main(void)
{
    unsigned x = 1;
    for (int i = 0; i < 255; i++) {
        powers[i] = (uint8_t)x;
        logs[x] = (uint8_t)i;
        x <<= 1;
        if (x > 255)
            x = (x ^ 0x11d) & 0xff;
    }
    return 0;
}
