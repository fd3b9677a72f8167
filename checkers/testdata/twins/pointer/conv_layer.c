/* A strided convolution with padding over channels. */
#include <stdint.h>
enum { IN = 9, K = 3, PAD = 1, STRIDE = 2, CH = 4, OUT = (IN + 2 * PAD - K) / STRIDE + 1 };
static int8_t image[IN * IN * CH], kernel[K * K * CH], result[OUT * OUT];

static void conv(const int8_t *in, const int8_t *w, int8_t *out, int dim, int ch, int out_dim)
{
    for (int oy = 0; oy < out_dim; oy++)
        for (int ox = 0; ox < out_dim; ox++) {
            int sum = 0;
            for (int ky = 0; ky < K; ky++)
                for (int kx = 0; kx < K; kx++) {
                    int y = oy * STRIDE + ky - PAD, x = ox * STRIDE + kx - PAD;
#ifdef DEFECT
                    if (y >= 0 && y <= dim && x >= 0 && x < dim)
#else
                    if (y >= 0 && y < dim && x >= 0 && x < dim)
#endif
                        for (int c = 0; c < ch; c++)
                            sum += in[(y * dim + x) * ch + c] * w[(ky * K + kx) * ch + c];
                }
            *out++ = (int8_t)sum;
        }
}

int main(void) { conv(image, kernel, result, IN, CH, OUT); return 0; }
