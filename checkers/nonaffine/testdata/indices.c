#include <stdint.h>

static int table[100];
extern volatile uint8_t port;

void squares(void)
{
    for (int i = 0; i <= 10; i++)
        table[i * i] = i; // want `error: squares writes 1 element past the end of table.*table\[0\.\.100\].*i = 10.*the step of the index changes`
}

void doubling(void)
{
    for (int i = 1; i < 200; i *= 2)
        table[i] = 0; // want `error: doubling writes up to 100 elements past the end of table.*i = 128.*multiplied`
}

int masked(void)
{
    return table[port & 127]; // want `warning: masked reads .* past the end of table.*port is`
}

int unguarded(void)
{
    return table[port];
}

void packed(float *t, int n)
{
    for (int i = 0; i < n; i++)
        t[i * (i + 1) / 2] = 1;
}

void growing_step(void)
{
    int *p = table;
    for (int step = 1; step < 15; step++) {
        p += step;
        *p = 0; // want `error: growing_step writes 6 elements past the end of table`
    }
}
