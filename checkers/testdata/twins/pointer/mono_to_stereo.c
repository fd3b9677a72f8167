/* Spreads mono to stereo in place, from the back. */

static void spread(short *buf, int frames)
{
    short *src = buf + frames, *dst = buf + 2 * frames;
#ifdef DEFECT
    while (src >= buf) {
#else
    while (src > buf) {
#endif
        short v = *--src;
        *--dst = v;
        *--dst = v;
    }
}

int main(void) { short audio[2 * 240] = { 0 }; spread(audio, 240); return 0; }
