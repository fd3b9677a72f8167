/* A call of each family of the built-in models, with no header in sight. */
#include <stddef.h>
#include <stdint.h>

static float32_t f8[8], g8[8], f16[16], f32[32];
static q15_t q8[8], q32[32];
static uint8_t b8[8];
static uint16_t h8[8];

void basic(void) { arm_add_f32(f16, f16, f8, 16); } // want `arm_add_f32 writes 8 elements past the end of f8`
void basic_ok(void) { arm_add_f32(f16, f16, f8, 8); }
void convert(void) { arm_q15_to_float(q8, f16, 16); } // want `reads 8 elements past the end of q8`
void pairs(void) { arm_cmplx_mag_f32(f8, g8, 8); } // want `reads 8 elements past the end of f8`
void pairs_ok(void) { arm_cmplx_mag_f32(f16, g8, 8); }
void empty_search(void) { float m; uint32_t i; arm_max_f32(f8, 0, &m, &i); } // want `requires: blockSize >= 1`
void convolve(void) { arm_conv_f32(f8, 8, f16, 16, g8); } // want `writes 15 elements past the end of g8`
void fir(void) { arm_fir_instance_q15 s; arm_fir_init_q15(&s, 6, q32, q8, 4); } // want `writes 1 element past the end of q8`
void taps(void)
{
    arm_fir_instance_f32 s;
    arm_fir_init_f32(&s, 9, f8, f16, 8);
    arm_fir_f32(&s, g8, f32, 8); // want `reads 1 element past the end of f8`
}
void biquad(void)
{
    arm_biquad_casd_df1_inst_f32 s;
    arm_biquad_cascade_df1_init_f32(&s, 2, f8, g8);
    arm_biquad_cascade_df1_f32(&s, f16, f32, 16); // want `reads 2 elements past the end of f8`
}
void decimate(void)
{
    arm_fir_decimate_instance_f32 s;
    arm_fir_decimate_init_f32(&s, 8, 2, f8, f32, 16);
    arm_fir_decimate_f32(&s, f16, g8, 16);
    arm_fir_decimate_f32(&s, f16, g8 + 1, 16); // want `writes 1 element past the end of g8`
}
void transform(void) { arm_cfft_f32(&arm_cfft_sR_f32_len16, f16, 0, 1); } // want `writes 16 elements past the end of f16`
void transform_ok(void) { arm_cfft_f32(&arm_cfft_sR_f32_len16, f32, 0, 1); }
void odd_length(float *in, float *out)
{
    arm_rfft_fast_instance_f32 s;
    arm_rfft_fast_init_f32(&s, 1000);
    arm_rfft_fast_f32(&s, in, out, 0); // want `requires: \(S->fftLenRFFT & `
}
void matrix(void)
{
    arm_matrix_instance_f32 a = {4, 4, f16}, b = {4, 4, f8};
    arm_mat_trans_f32(&a, &b); // want `writes 8 elements past the end of f8`
}

/* The width of a frame is what the program configures. */
#define SPI_DATASIZE_8BIT 0u
#define SPI_DATASIZE_16BIT 0x800u
typedef struct { struct { uint32_t Mode, DataSize; } Init; } SPI_HandleTypeDef;
SPI_HandleTypeDef narrow, wide;
void configure(void) { narrow.Init.DataSize = SPI_DATASIZE_8BIT; wide.Init.DataSize = SPI_DATASIZE_16BIT; }
void spi(void) { HAL_SPI_Receive_DMA(&wide, b8, 8); } // want `writes 8 elements past the end of b8`
void spi_ok(void) { HAL_SPI_Receive_DMA(&narrow, b8, 8); HAL_SPI_Transmit(&wide, (uint8_t *)h8, 8, 10); }
void uart(void *h) { HAL_UART_Transmit_IT(h, b8, 9); } // want `reads 1 element past the end of b8`
void i2c(void *h) { HAL_I2C_Mem_Read(h, 0x50, 0, 1, b8, 9, 10); } // want `writes 1 element past the end of b8`
void i2s(void *h) { HAL_I2S_Receive_DMA(h, h8, 16); } // want `writes 8 elements past the end of h8`
void adc_ok(void *h) { HAL_ADC_Start_DMA(h, (uint32_t *)h8, 8); HAL_ADC_Start_DMA(h, (uint32_t *)b8, 8); }

static struct { osMessageQueueId_t small, large; } queues;
void create(void) { queues.small = osMessageQueueNew(4, 8, NULL); queues.large = osMessageQueueNew(4, 12, NULL); }
void put(void) { osMessageQueuePut(queues.large, b8, 0, 0); } // want `reads 4 elements past the end of b8`
void put_ok(void) { osMessageQueuePut(queues.small, b8, 0, 0); }
void stream(void *s) { xStreamBufferReceive(s, b8, 9, 0); } // want `writes 1 element past the end of b8`

void posix(int fd) { write(fd, b8, 9); } // want `reads 1 element past the end of b8`
void lwip(int s) { lwip_recv(s, b8, 9, 0); } // want `writes 1 element past the end of b8`
void esp(void *rx) { size_t n; i2s_channel_read(rx, h8, 32, &n, 10); } // want `writes 8 elements past the end of h8`
void nrfx(void *u) { nrfx_uarte_tx(u, b8, 9, 0); } // want `reads 1 element past the end of b8`
void pico(void *spi) { spi_read16_blocking(spi, 0, h8, sizeof h8); } // want `writes 8 elements past the end of h8`

struct device;
struct own_chip { int pin; };
void zephyr(const struct device *d) { flash_read(d, 0, b8, 9); } // want `writes 1 element past the end of b8`
void not_zephyr(struct own_chip *c) { flash_write(c, 0, b8, 64); }

void path(void) { char name[3] = "log"; unlink(name); } // want `reads 1 element past the end of name`

/* dspcheck: reads string src; writes string dst[0..strlen(src)] */
void copy(char *dst, const char *src) { __builtin_strcpy(dst, src); }
void copied(void) { char d[4]; copy(d, "abcd"); } // want `writes 1 element past the end of d`
void copied_ok(void) { char d[4]; copy(d, "abc"); }
