#include <string.h>
#include "filters.h"

extern volatile unsigned char uart;
static short input[64], half[31], history[96];
static unsigned char frame[40];
static float packed[32];

void mix(short *restrict dst, const short *restrict src, int n)
{
    while (n-- > 0)
        *dst++ += *src++;
}

/* dspcheck: reads x[0..n-1]; writes y[0..n-1]; requires n >= 1 */
void difference(const int *x, int *y, int n)
{
    for (int i = 0; i < n; i++)
        y[i] = x[i + 1] - x[i];
}

void halve(void) { decimate(input, half, 64); }

void halve_odd(void) { decimate(input, half, 7); }

void monitor(void) { mix(half, input, 32); }

void echo(void) { mix(history + 8, history, 32); }

void keep_history(void) { memcpy(history, history + 32, 64 * sizeof *history); }

void stuff(void)
{
    int at = 0;
    for (int i = 0; i < 32; i++) {
        unsigned char byte = uart;
        if (byte == 0x7e)
            frame[at++] = 0x7d;
        frame[at++] = byte;
    }
}

void identity(void)
{
    for (int i = 0; i < 8; i++)
        for (int j = 0; j <= i; j++)
            packed[i * (i + 1) / 2 + j] = i == j;
}

void integrate(float *x, int n)
{
#pragma omp simd
    for (int i = 1; i < n; i++)
        x[i] += x[i - 1];
}
