/* A helper steps whichever index it is given. */
#include <stdint.h>
static uint8_t data[12];
static unsigned in, out;
void advance(unsigned *index, unsigned size);
#ifdef DEFECT
void put(uint8_t c) { data[in] = c; advance(&in, 13); }
#else
void put(uint8_t c) { data[in] = c; advance(&in, 12); }
#endif
uint8_t get(void) { uint8_t c = data[out]; advance(&out, 12); return c; }
void advance(unsigned *index, unsigned size)
{
    if (++*index >= size)
        *index = 0;
}
#ifdef RUN
int main(void) { for (int i = 0; i < 30; i++) { put(1); get(); } return 0; }
#endif
