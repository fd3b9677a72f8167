/* Settings that the code keeps in range are also loaded whole from a store. */
#include <stdint.h>
static struct { uint8_t magic, preset; } settings;
static const int gain[4] = {1, 2, 3, 4};
void store_read(void *, unsigned);
void preset_next(void) { settings.preset = (settings.preset + 1) % 4; }
void settings_load(void)
{
#ifdef DEFECT
    store_read(&settings.magic, sizeof settings);
#else
    store_read(&settings.magic, 1);
#endif
}
int current_gain(void) { return gain[settings.preset]; }
#ifdef RUN
void store_read(void *p, unsigned n) { for (uint8_t *b = p; n--;) *b++ = 4; }
int main(void) { settings_load(); current_gain(); return 0; }
#endif
