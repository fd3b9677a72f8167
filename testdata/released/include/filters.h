void decimate(const short *src, short *dst, int n);
void mix(short *restrict dst, const short *restrict src, int n);
