/* A callback runs a filter that main has set up. */
#include "arm_math.h"
arm_fir_instance_q15 fir;
q15_t coef[16], state[16 + 32], in[64], out[64];
#ifdef DEFECT
void HAL_I2S_RxCpltCallback(void *h) { arm_fir_q15(&fir, in, out, 64); }
#else
void HAL_I2S_RxCpltCallback(void *h) { arm_fir_q15(&fir, in, out, 32); }
#endif
int main(void)
{
    arm_fir_init_q15(&fir, 16, coef, state, 32);
    for (;;) {
    }
}
