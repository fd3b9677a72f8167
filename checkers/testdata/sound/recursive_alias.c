// flags: --strict
// Only the inner call makes p an alias of s->slot.
struct state { int slot; };
static int table[4];

void visit(struct state *s, int *p, int depth)
{
    int slot = s->slot;
    if (slot >= 0 && slot < 4) {
        *p = 4;
        table[s->slot] = 1;
    }
    if (depth > 0) {
        s->slot = 0;
        visit(s, &s->slot, depth - 1); // want `(warning|error): `
    }
}

int main(void)
{
    struct state s = { 0 };
    int spare;
    visit(&s, &spare, 1); // want `error: visit writes 1 element past the end of table`
}
