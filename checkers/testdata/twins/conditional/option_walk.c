/* Walks type-length-value options in a received packet. */
#include <stdint.h>
static volatile uint8_t rx = 1;
static uint8_t packet[64];

static int sum_options(const uint8_t *p, int n)
{
    int at = 0, sum = 0;
    while (at + 2 <= n) {
        int len = p[at + 1];
#ifdef DEFECT
        if (at + len > n)
#else
        if (at + 2 + len > n)
#endif
            return 0;
        for (int i = 0; i < len; i++)
            sum += p[at + 2 + i];
        at += 2 + len;
    }
    return sum;
}

int main(void)
{
    for (int i = 0; i < 64; i++)
        packet[i] = rx;
    packet[61] = 3 * rx;
    return sum_options(packet, 64) < 0;
}
