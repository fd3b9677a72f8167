/* A stream writer fills a flash page in chunks and flushes it when full. */
#include <stdint.h>
#include <stddef.h>
#include <string.h>
#define PAGE 128u
static uint8_t page[PAGE];
static size_t fill;
static uint32_t addr = 0x08004000;
void flash_program(uint32_t a, const uint8_t *p, size_t n);
static void append(const uint8_t *src, size_t n)
{
    while (n) {
#ifdef DEFECT
        size_t room = PAGE;
#else
        size_t room = PAGE - fill;
#endif
        size_t k = n < room ? n : room;
        memcpy(&page[fill], src, k);
        fill += k;
        src += k;
        n -= k;
        if (fill == PAGE) {
            flash_program(addr, page, PAGE);
            addr += PAGE;
            fill = 0;
        }
    }
}
void log_record(uint8_t tag, uint8_t n)
{
    uint8_t rec[50];
    memset(rec, tag, sizeof rec);
    append(rec, n < sizeof rec ? n : sizeof rec);
}
#ifdef RUN
void flash_program(uint32_t a, const uint8_t *p, size_t n) { (void)a; (void)p; (void)n; }
int main(void)
{
    for (int i = 0; i < 10; i++) log_record(1, 50);
    return 0;
}
#endif
