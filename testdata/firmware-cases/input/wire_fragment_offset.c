/* A fragment says where it goes. Its length is tested and its offset is not. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>
static uint8_t whole[512];

void fragment_input(const uint8_t *frame, uint16_t len)
{
    if (len < 2 || len > 66)
        return;
    unsigned offset = frame[1] * 8u, n = len - 2u;
#ifndef DEFECT
    if (offset + n > sizeof whole)
        return;
#endif
    memcpy(whole + offset, frame + 2, n);
}

#ifdef RUN
int main(void) { uint8_t b[66] = {0, 63}; fragment_input(b, 66); return 0; }
#endif
