// flags: --strict
// An interrupt counts in the structure that also holds a buffer and its length.
static struct { int length, ticks; float *state; } filter;
static float state[16];
static volatile int ready;

void tick_handler(void) { filter.ticks++; ready = 1; }

int main(void)
{
    filter.length = 16;
    filter.state = state;
    for (;;) {
        while (!ready) {}
        ready = 0;
        for (int i = 0; i < filter.length; i++)
            filter.state[i] = 0;
    }
}
