/* The product of two matrices has more elements than either. */
#include "arm_math.h"
#ifdef DEFECT
static float32_t a[3 * 2], b[2 * 3], product[3 * 2];
#else
static float32_t a[3 * 2], b[2 * 3], product[3 * 3];
#endif
void multiply(void)
{
    arm_matrix_instance_f32 A = {3, 2, a}, B = {2, 3, b}, P;
    arm_mat_init_f32(&P, 3, 3, product);
    arm_mat_mult_f32(&A, &B, &P);
}
