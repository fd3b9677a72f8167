/* A writer counts bits, and indexes by bytes. */
#include <stdint.h>
static uint8_t packet[5];
static unsigned bits;
void edge(int level)
{
    if (level)
        packet[bits >> 3] |= 1 << (bits & 7);
#ifdef DEFECT
    if (++bits > 40)
#else
    if (++bits >= 40)
#endif
        bits = 0;
}
#ifdef RUN
int main(void) { for (int i = 0; i < 99; i++) edge(1); return 0; }
#endif
