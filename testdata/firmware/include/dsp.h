#ifndef DSP_H
#define DSP_H

#include <stdint.h>

/* Filters n samples. x holds the taps - 1 samples before them, then the n. */
void fir(const int16_t *x, const int16_t *coef, int16_t *y, int taps, int n);

/* Halves the sample rate by averaging neighbours.
   dspcheck: reads src[0..n-1]; writes dst[0..n/2-1]; requires n >= 0 && n % 2 == 0 */
void decimate(const int16_t *src, int16_t *dst, int n);

/* Updates the covariance matrix from BLOCK / 2 samples. */
void covariance_update(const int16_t *x);

/* Returns entry k of the matrix's packed lower triangle, scaled to 16 bits. */
int16_t covariance_entry(int k);

#endif
