/* A FIR that reads its delay line backwards from the newest sample. */
enum { TAPS = 21 };
static volatile float adc;
static float delay[TAPS], coef[TAPS];

static float run(int samples)
{
    float y = 0;
    int head = 0;
    while (samples--) {
        delay[head] = adc;
        int at = head;
        for (int k = 0; k < TAPS; k++) {
            y += coef[k] * delay[at];
#ifdef DEFECT
            at = at ? at - 1 : TAPS;
#else
            at = at ? at - 1 : TAPS - 1;
#endif
        }
        if (++head == TAPS)
            head = 0;
    }
    return y;
}

int main(void) { return (int)run(1000); }
