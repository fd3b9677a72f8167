/* Runs one of two kernels through a table, on the same block. */
static volatile int mode = 1;
static int block[16];

static void clear(int *p, int n) { while (n--) *p++ = 0; }
#ifdef DEFECT
static void shift(int *p, int n) { for (int i = 0; i < n; i++) p[i] = p[i + 1]; }
#else
static void shift(int *p, int n) { for (int i = 0; i < n - 1; i++) p[i] = p[i + 1]; }
#endif
static void (*const kernels[2])(int *, int) = {clear, shift};

int main(void) { kernels[mode & 1](block, 16); return 0; }
