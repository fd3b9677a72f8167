/* A loop steps each channel's index, and wraps only some. */
#include <stdint.h>
static uint8_t place[3];
static int window[4];
void tick(void)
{
    for (int ch = 0; ch < 3; ch++) {
        place[ch]++;
#ifdef DEFECT
        if (place[0] >= 4)
#else
        if (place[ch] >= 4)
#endif
            place[ch] = 0;
    }
}
int get(void) { return window[place[2]]; }
#ifdef RUN
int main(void) { for (int i = 0; i < 4; i++) tick(); get(); return 0; }
#endif
