/* Each state of a receiver is a function of its own. */
#include <stdint.h>
static enum { HEAD, SIZE, DATA } state;
static uint8_t size, at, packet[10];
static void on_head(uint8_t c) { if (c == 0xaa) state = SIZE; }
static void on_size(uint8_t c)
{
    size = c;
    at = 0;
#ifdef DEFECT
    state = c >= 1 && c <= 11 ? DATA : HEAD;
#else
    state = c >= 1 && c <= 10 ? DATA : HEAD;
#endif
}
void deliver(const uint8_t *, unsigned);
static void on_data(uint8_t c)
{
    packet[at++] = c;
    if (at == size) {
        deliver(packet, size);
        state = HEAD;
    }
}
void receive(uint8_t c)
{
    if (state == HEAD)
        on_head(c);
    else if (state == SIZE)
        on_size(c);
    else
        on_data(c);
}
#ifdef RUN
void deliver(const uint8_t *p, unsigned n) { }
int main(void) { receive(0xaa); for (int i = 0; i < 20; i++) receive(11); return 0; }
#endif
