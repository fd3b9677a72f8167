/* A pointer starts in a member, and wraps at the size of the structure. */
#include <stdint.h>
static struct { uint8_t d[8]; uint32_t crc; } m;
static uint8_t *p = m.d;
void put(uint8_t c)
{
    *p++ = c;
#ifdef DEFECT
    if (p == m.d + 13)
#else
    if (p == m.d + 8)
#endif
        p = m.d;
}
#ifdef RUN
int main(void) { for (int i = 0; i < 20; i++) put(1); return 0; }
#endif
