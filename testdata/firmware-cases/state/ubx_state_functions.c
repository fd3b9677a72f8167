/* A GPS parser's states are functions; one checks the length another relies on. */
#include <stdint.h>
static void s_sync(uint8_t), s_len_lo(uint8_t), s_len_hi(uint8_t), s_body(uint8_t);
static void (*state)(uint8_t) = s_sync;
static uint8_t payload[92];
static uint16_t length, got;
static void s_sync(uint8_t b)
{
    if (b == 0xb5)
        state = s_len_lo;
}
static void s_len_lo(uint8_t b)
{
    length = b;
    state = s_len_hi;
}
static void s_len_hi(uint8_t b)
{
    length |= (uint16_t)b << 8;
    got = 0;
#ifdef DEFECT
    state = (length && b <= sizeof payload) ? s_body : s_sync;
#else
    state = (length && length <= sizeof payload) ? s_body : s_sync;
#endif
}
static void s_body(uint8_t b)
{
    payload[got++] = b;
    if (got == length)
        state = s_sync;
}
void ubx_byte(uint8_t b) { state(b); }
#ifdef RUN
int main(void)
{
    for (int n = 91; n < 95; n++) { ubx_byte(0xb5); ubx_byte(n); ubx_byte(0); for (int i = 0; i < 100; i++) ubx_byte(1); }
    return 0;
}
#endif
