/* Writes a record to flash in pieces that never cross a page. */
#include <stdint.h>
#include <string.h>
static uint8_t page[64], record[300];
static volatile uint32_t where = 10;

static void program(uint32_t address, const uint8_t *data, uint32_t left)
{
    while (left > 0) {
        uint32_t offset = address % 64;
#ifdef DEFECT
        uint32_t piece = 64;
#else
        uint32_t piece = 64 - offset;
#endif
        if (piece > left)
            piece = left;
        memcpy(page + offset, data, piece);
        address += piece;
        data += piece;
        left -= piece;
    }
}

int main(void) { program(where, record, sizeof record); return 0; }
