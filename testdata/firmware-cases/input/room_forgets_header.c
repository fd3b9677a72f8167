/* The test of the room counts the label, and not the two bytes that go before it. */
#include <stdint.h>
#include <string.h>
unsigned put_address(uint8_t *into, unsigned room);
void emit(const uint8_t *bytes, unsigned n);

static int put_label(const char *label)
{
    uint8_t record[48];
    size_t n = strlen(label);
    size_t used = put_address(record, sizeof record);
    if (used > 40)
        return -1;
#ifdef DEFECT
    if (n > sizeof record - used)
#else
    if (n > sizeof record - used - 2)
#endif
        return -1;
    record[used++] = 0x0c;
    record[used++] = (uint8_t)n;
    memcpy(record + used, label, n);
    emit(record, used + n);
    return 0;
}

int announce(const char *const *label) { return put_label(*label); }

#ifdef RUN
unsigned put_address(uint8_t *into, unsigned room) { memset(into, 1, 40); return 40; }
void emit(const uint8_t *bytes, unsigned n) {}
int main(void) { const char *label = "kitchen1"; announce(&label); return 0; }
#endif
