struct filter { int taps; float *state; };

void filter_init(struct filter *f, int taps, float *state);
float filter_run(struct filter *f, const float *in, int n);
