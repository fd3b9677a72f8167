/* A stream buffer drops what was parsed by moving the rest down. */
#include <stdint.h>
#include <string.h>
static uint8_t data[32];
static int fill;
void stream_add(uint8_t c) { if (fill < 32) data[fill++] = c; }
void stream_drop(int n)
{
#ifdef DEFECT
    if (n < 0 || n > 32)
#else
    if (n < 0 || n > fill)
#endif
        return;
    memmove(data, data + n, fill - n);
    fill -= n;
}
#ifdef RUN
int main(void) { stream_add(1); stream_drop(2); return 0; }
#endif
