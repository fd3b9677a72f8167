/* A fault log's position is restored from backup memory at boot. */
#include <stdint.h>
#include <stdlib.h>
#define ENTRIES 10
struct fault { uint16_t code; uint16_t when; };
static struct fault faults[ENTRIES];
static uint32_t next;
uint32_t backup_read(int reg);
void backup_write(int reg, uint32_t v);
int wait_fault(void);
static void faultlog_restore(void)
{
    next = backup_read(1);
#ifdef DEFECT
    if (backup_read(0) != 0xfa17 && next >= ENTRIES)
#else
    if (backup_read(0) != 0xfa17 || next >= ENTRIES)
#endif
        next = 0;
}
static void faultlog_add(uint16_t code)
{
    faults[next].code = code;
    faults[next].when = (uint16_t)backup_read(2);
    next = (next + 1) % ENTRIES;
    backup_write(1, next);
}
int main(void)
{
    faultlog_restore();
    for (;;)
        faultlog_add((uint16_t)wait_fault());
}
#ifdef RUN
uint32_t backup_read(int r) { return r ? 10 : 0xfa17; }
void backup_write(int r, uint32_t v) {}
int wait_fault(void) { static int n; if (++n > 25) exit(0); return n; }
#endif
