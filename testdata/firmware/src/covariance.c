#include "config.h"
#include "dsp.h"

/* The matrix is symmetric, so only its lower triangle is kept, row by row. */
static int32_t packed[ORDER * ORDER / 2];

void covariance_update(const int16_t *x)
{
    for (int row = 0; row < ORDER; row++) {
        for (int col = 0; col <= row; col++) {
            int64_t sum = 0;

            for (int t = ORDER; t < BLOCK / 2; t++)
                sum += (int32_t)x[t - row] * x[t - col];
            packed[row * (row + 1) / 2 + col] = (int32_t)(sum >> 8);
        }
    }
}

int16_t covariance_entry(int k)
{
    if (k < 0 || k >= (int)(sizeof packed / sizeof packed[0]))
        return 0;
    return (int16_t)(packed[k] >> 12);
}
