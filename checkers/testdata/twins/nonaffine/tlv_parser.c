/* Walks the records of a packet, each with a type and a length. */
#include <stdint.h>
static volatile uint8_t radio = 1;
static uint8_t packet[61];

static int parse(const uint8_t *p, int n)
{
    int sum = 0, at = 0;
#ifdef DEFECT
    while (at + 1 <= n) {
#else
    while (at + 2 <= n) {
#endif
        int length = p[at + 1];
        if (at + 2 + length > n)
            return -1;
        for (int i = 0; i < length; i++)
            sum += p[at + 2 + i];
        at += 2 + length;
    }
    return sum;
}

int main(void)
{
    for (int i = 0; i < 61; i++)
        packet[i] = radio;
    return parse(packet, 61) == 0;
}
