#include <stddef.h>
#include <stdint.h>
/* dspcheck: reads in[0..bytes-1]; writes out[0..bytes/3-1] */
void widen(const uint8_t *in, size_t bytes, int32_t *out)
{
    const uint8_t *end = in + bytes;
#ifdef DEFECT
    for (; end - in >= 2; in += 3)
#else
    for (; end - in >= 3; in += 3)
#endif
        *out++ = in[0] | in[1] << 8 | in[2] << 16;
}

#ifdef RUN
#include <stdlib.h>
int main(void) { uint8_t *a = calloc(8, 1); int32_t *b = calloc(2, 4); widen(a, 8, b); free(a); free(b); }
#endif
