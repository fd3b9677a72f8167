// flags: --strict
// Two copies of a volatile structure need not agree.
struct status { int slot, flags; };
static volatile struct status shared;
static int table[4];

void tick_handler(void) { shared.slot++; }

int lookup(int fallback)
{
    struct status s = shared;
    if (s.slot < 0 || s.slot > 3)
        return fallback;
    s = shared;
    return table[s.slot]; // want `warning: .*table`
}
