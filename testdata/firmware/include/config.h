/* A vibration sensor: it filters blocks of samples and sends their statistics. */
#ifndef CONFIG_H
#define CONFIG_H

#define BLOCK 64    /* samples from the ADC in one block */
#define TAPS 8      /* of the anti-aliasing filter */
#define ORDER 4     /* lags in the covariance matrix */
#define PAYLOAD 20  /* bytes in one telemetry message */

#endif
