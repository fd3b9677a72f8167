/* A log appends records, and starts again when one does not fit. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>
static uint8_t page[48];
static size_t used;
void flash_write(const void *, size_t);
void log_flush(void) { flash_write(page, used); used = 0; }
int log_append(const void *record, size_t n)
{
    if (n > sizeof page - 1)
        return -1;
#ifdef DEFECT
    if (used + n  > sizeof page)
#else
    if (used + n + 1 > sizeof page)
#endif
        log_flush();
    page[used++] = (uint8_t)n;
    memcpy(page + used, record, n);
    used += n;
    return 0;
}
#ifdef RUN
void flash_write(const void *p, size_t n) { }
int main(void) { uint8_t r[47] = {0}; log_append(r, 23); log_append(r, 24); return 0; }
#endif
