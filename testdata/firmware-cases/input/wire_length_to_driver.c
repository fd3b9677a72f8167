/* The host's length is handed to a driver as the size of a short buffer. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>
struct setup_request { uint8_t type, code; uint16_t value, index, length; };
int endpoint_read(int ep, uint8_t *into, unsigned len);
static uint8_t coding[7];

int on_setup(const struct setup_request *request)
{
#ifndef DEFECT
    if (request->length > sizeof coding)
        return -1;
#endif
    return endpoint_read(0, coding, request->length);
}

#ifdef RUN
int endpoint_read(int ep, uint8_t *into, unsigned len) { memset(into, ep, len); return 0; }
int main(void) { struct setup_request r = {0, 0, 0, 0, 64}; return on_setup(&r); }
#endif
