/* The magnitudes of a real transform are half as many as its samples. */
#include "arm_math.h"
static float32_t in[256], spectrum[256], magnitude[256];
void analyse(void)
{
    arm_rfft_fast_instance_f32 fft;
    arm_rfft_fast_init_f32(&fft, 256);
    arm_rfft_fast_f32(&fft, in, spectrum, 0);
#ifdef DEFECT
    arm_cmplx_mag_f32(spectrum, magnitude, 256);
#else
    arm_cmplx_mag_f32(spectrum, magnitude, 128);
#endif
}
