/* A filter runs on longer blocks than its state was made for. */
#include "arm_math.h"
#include "board.h"
static arm_fir_instance_f32 fir;
static float32_t coef[16], state[16 + 32 - 1], in[64], out[64];
static void set_up(void) { arm_fir_init_f32(&fir, 16, coef, state, 32); }
int main(void)
{
    set_up();
    board_start();
    for (;;)
#ifdef DEFECT
        arm_fir_f32(&fir, in, out, 64);
#else
        arm_fir_f32(&fir, in, out, 32);
#endif
}
