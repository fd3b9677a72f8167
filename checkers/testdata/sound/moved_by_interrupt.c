// flags: --strict
// Main has no caller to answer for a pointer that an interrupt moves.
static int samples[4], *cursor = samples;

void tick_handler(void) { cursor++; }

int main(void) { return *cursor; } // want `warning: .*not proved`
