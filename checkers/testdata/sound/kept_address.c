// flags: --strict
// A callee that has only a design may use an address that it was given earlier,
// one that it finds in memory, or the name of a global.
static int table[4];
int level;
void attach(int *counter);

/* dspcheck: requires n >= 0 */
void run(int n);

/* dspcheck: writes list[0..0] */
void update(int **list);

int given_earlier(int n)
{
    int count;
    attach(&count);
    count = 0;
    run(1);
    return table[count]; // want `warning: .*table`
}

int found_in_memory(int n)
{
    int count = 0, *p = &count;
    update(&p);
    return table[count]; // want `warning: .*table`
}

static void reset(int *p)
{
    for (int i = 0; i < 2; i++) {
        *p = 0;
        run(1);
        table[*p] = 0;
    }
}

void named(int n) { reset(&level); } // want `warning: `
