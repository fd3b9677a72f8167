/* Programs a buffer page by page, starting inside a page. */
#include <stdint.h>
#include <string.h>
static uint8_t page[64], image[1000];

static void program(uint32_t address, const uint8_t *data, uint32_t length)
{
    while (length > 0) {
        uint32_t offset = address % 64;
#ifdef DEFECT
        uint32_t chunk = 64;
#else
        uint32_t chunk = 64 - offset;
#endif
        if (chunk > length)
            chunk = length;
        memcpy(page + offset, data, chunk);
        address += chunk;
        data += chunk;
        length -= chunk;
    }
}

int main(void) { program(4100, image, sizeof image); return 0; }
