/* An init function sets the length only for some arguments. */
static int taps;
static float z[8];
void fir_init(int n)
{
    if (n >= 1 && n <= 8)
        taps = n;
#ifndef DEFECT
    else taps = 1;
#endif
}
float fir_oldest(void) { return z[taps - 1]; }
#ifdef RUN
int main(void) { fir_init(0); fir_oldest(); return 0; }
#endif
