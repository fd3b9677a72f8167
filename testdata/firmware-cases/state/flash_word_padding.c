/* A flash record buffer is padded to a whole double word before it is written. */
#include <stdint.h>
#ifdef DEFECT
#define ROW 60
#else
#define ROW 64
#endif
static uint8_t row[ROW];
static unsigned used;
void flash_write_row(const uint8_t *p, unsigned n);
void nv_flush(void)
{
    while (used % 8 != 0)
        row[used++] = 0xff;
    if (used)
        flash_write_row(row, used);
    used = 0;
}
void nv_put16(uint8_t key, uint16_t v)
{
    if (used + 3 > ROW)
        nv_flush();
    row[used++] = key;
    row[used++] = v & 0xff;
    row[used++] = v >> 8;
}
#ifdef RUN
void flash_write_row(const uint8_t *p, unsigned n) { (void)p; (void)n; }
int main(void)
{
    for (int i = 0; i < 50; i++) nv_put16(1, i); nv_flush();
    return 0;
}
#endif
