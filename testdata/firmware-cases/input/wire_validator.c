/* A frame is validated by one function and used by another. A checksum alone is no test of the length. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>
static uint8_t store[40];

static int frame_ok(const uint8_t *f)
{
    uint8_t sum = 0;
#ifndef DEFECT
    if (f[1] > sizeof store)
        return 0;
#endif
    for (int i = 0; i < f[1]; i++)
        sum += f[2 + i];
    return sum == f[0];
}

static void keep(const uint8_t *f)
{
    for (int i = 0; i < f[1]; i++)
        store[i] = f[2 + i];
}

void on_frame(const uint8_t *f)
{
    if (frame_ok(f))
        keep(f);
}

#ifdef RUN
int main(void) { uint8_t f[258] = {0, 60}; on_frame(f); return 0; }
#endif
