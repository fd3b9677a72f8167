// flags: --strict
// Two byte pointers need not be a whole number of records apart.
struct record { char bytes[12]; };
static char pool[16];

void clear(struct record *p, struct record *end)
{
    for (; p < end; p++)
        p->bytes[11] = 0;
}

void wipe(char *from, char *to)
{
    for (int pass = 0; pass < 2; pass++)
        clear((struct record *)from, (struct record *)to);
}

int main(void) { wipe(pool, pool + sizeof pool); } // want `error: .*pool`
