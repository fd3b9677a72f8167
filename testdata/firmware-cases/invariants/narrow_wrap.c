/* A signed byte counts past its end before the limit. */
#include <stdint.h>
static uint8_t d[200];
#ifdef DEFECT
static int8_t at;
#else
static uint8_t at;
#endif
void put(uint8_t c)
{
    d[at] = c;
    if (++at >= 200)
        at = 0;
}
#ifdef RUN
int main(void) { for (int i = 0; i < 300; i++) put(1); return 0; }
#endif
