/* A setter lowers the limit below the position. */
#include <stdint.h>
static uint8_t d[8];
static unsigned at, limit = 8;
void set_limit(unsigned n)
{
    if (n >= 1 && n <= 8) {
        limit = n;
#ifndef DEFECT
        at = 0;
#endif
    }
}
void put(uint8_t c)
{
    d[at++] = c;
    if (at == limit)
        at = 0;
}
#ifdef RUN
int main(void) { put(1); put(1); set_limit(1); for (int i = 0; i < 9; i++) put(1); return 0; }
#endif
