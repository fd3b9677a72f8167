/* Path metrics that swap between two buffers. */
enum { STATES = 16 };
#ifdef DEFECT
static int even[STATES], odd[STATES - 1];
#else
static int even[STATES], odd[STATES];
#endif

static int decode(int *old, int *new, int steps)
{
    while (steps--) {
        for (int s = 0; s < STATES / 2; s++) {
            int a = old[s], b = old[s + STATES / 2];
            new[2 * s] = a < b ? a : b;
            new[2 * s + 1] = a < b ? b : a;
        }
        int *t = old;
        old = new;
        new = t;
    }
    return old[0];
}

int main(void) { return decode(even, odd, 100); }
