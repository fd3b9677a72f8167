/* A module counts in a public variable. */
#include <stdint.h>
uint8_t samples[8];
unsigned sample_count;
void add_sample(uint8_t x)
{
    samples[sample_count++] = x;
#ifdef DEFECT
    if (sample_count > 8)
#else
    if (sample_count >= 8)
#endif
        sample_count = 0;
}
#ifdef RUN
int main(void) { for (int i = 0; i < 20; i++) add_sample(1); return 0; }
#endif
