/* An LED strip's pixel block is sized once, with a flexible array member. */
#include <stdint.h>
#include <stdlib.h>
struct strip { uint16_t count, chase; uint8_t grb[]; };
static struct strip *strip;
int strip_open(uint16_t count)
{
    if (strip || count == 0)
        return -1;
#ifdef DEFECT
    struct strip *s = calloc(1, sizeof *s + 2u * count);
#else
    struct strip *s = calloc(1, sizeof *s + 3u * count);
#endif
    if (!s)
        return -1;
    s->count = count;
    strip = s;
    return 0;
}
static void set_pixel(struct strip *s, uint16_t i, uint32_t rgb)
{
    uint8_t *p = &s->grb[3u * i];
    p[0] = rgb >> 8;
    p[1] = rgb >> 16;
    p[2] = rgb;
}
void strip_animate(uint32_t rgb)
{
    if (!strip)
        return;
    set_pixel(strip, strip->chase, rgb);
    strip->chase = (strip->chase + 1) % strip->count;
}
#ifdef RUN
int main(void)
{
    strip_open(10); for (int i = 0; i < 25; i++) strip_animate(0xff00);
    return 0;
}
#endif
