struct delay { short *line; int length; };

void scale(short *restrict dst, const short *restrict src, int n);
void stage(short *out, const short *in, int n);
void delay_init(struct delay *d, short *line, int length);
void delay_advance(struct delay *d, int block);
void delay_feed(struct delay *d, const short *in, int block);
