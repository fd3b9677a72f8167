// flags: --strict
// A store before the start of a global is no content of it.
static char flags[4];

void clear(int wanted)
{
    int at = -1;
    if (wanted)
        flags[at] = 0; // want `error: .*flags`
}
