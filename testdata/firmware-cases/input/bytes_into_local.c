/* A public function spreads its caller's bytes over a local array, and nothing says how many may come. */
#include <stddef.h>
#include <stdint.h>
void spi_out(const uint8_t *bytes, size_t n);

static int send_escaped(const uint8_t *text, size_t count)
{
    uint8_t line[64];
#ifndef DEFECT
    if (count > sizeof line / 2)
        return -1;
#endif
    for (size_t i = 0; i < count; i++) {
        line[2 * i] = 0x40;
        line[2 * i + 1] = text[i];
    }
    spi_out(line, 2 * count);
    return 0;
}

int display_show(const uint8_t *text, size_t text_len) { return send_escaped(text, text_len); }

#ifdef RUN
void spi_out(const uint8_t *bytes, size_t n) {}
int main(void) { static uint8_t text[33]; display_show(text, sizeof text); return 0; }
#endif
