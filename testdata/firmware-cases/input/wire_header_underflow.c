/* A length that includes its header may be less than the header, and the difference wraps. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>
static uint8_t body[60];

void handle_pdu(const uint8_t *pdu)
{
    uint8_t total = pdu[1];
#ifdef DEFECT
    if (total > 64)
#else
    if (total > 64 || total < 4)
#endif
        return;
    memcpy(body, pdu + 4, (uint8_t)(total - 4));
}

#ifdef RUN
int main(void) { uint8_t b[300] = {0, 2}; handle_pdu(b); return 0; }
#endif
