/* A stop function puts the length back to what it was at the start. */
static int taps;
static float z[8];
void fir_init(void) { taps = 8; }
#ifdef DEFECT
void fir_stop(void) { taps = 0; }
#else
void fir_stop(void) { taps = 1; }
#endif
float fir_oldest(void) { return z[taps - 1]; }
#ifdef RUN
int main(void) { fir_init(); fir_stop(); fir_oldest(); return 0; }
#endif
