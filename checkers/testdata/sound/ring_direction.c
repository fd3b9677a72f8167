// flags: --strict
// The test of this ring is the wrong way round, so it never starts again.
static int line[8];

int main(void)
{
    int at = 3;
    for (int i = 0; i < 20; i++) {
        line[at] = 1; // want `error: .*line`
        at = at >= 3 ? at + 1 : 0;
    }
}
