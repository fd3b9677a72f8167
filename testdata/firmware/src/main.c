#include <string.h>

#include "board.h"
#include "config.h"
#include "dsp.h"
#include "telemetry.h"

static const int16_t lowpass[TAPS] = {287, 1571, 5375, 9151, 9151, 5375, 1571, 287};

/* The end of the last block, followed by the new one. */
#define HISTORY (TAPS - 2)
static int16_t samples[HISTORY + BLOCK];

static int16_t filtered[BLOCK];
static int16_t slow[BLOCK / 2];

static void acquire(void)
{
    memmove(samples, samples + BLOCK, HISTORY * sizeof samples[0]);
    for (int i = 0; i < BLOCK; i++)
        samples[HISTORY + i] = adc_read();
}

static void report(void)
{
    uint8_t payload[PAYLOAD];

    for (int k = 0; k < PAYLOAD / 2; k++) {
        uint16_t entry = (uint16_t)covariance_entry(k);

        payload[2 * k] = (uint8_t)entry;
        payload[2 * k + 1] = (uint8_t)(entry >> 8);
    }
    telemetry_send(payload);
}

int main(void)
{
    for (;;) {
        acquire();
        fir(samples, lowpass, filtered, TAPS, BLOCK);
        decimate(filtered, slow, BLOCK);
        covariance_update(slow);
        report();
    }
}
