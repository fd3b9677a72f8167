// flags: --strict
// A callee may write through a pointer in a structure, which its design leaves out.
struct request { int *count; };
static int block[4];

/* dspcheck: writes data[0..3] */
void transfer(const struct request *r, int *data);

int main(void)
{
    int count = 0;
    struct request r = { &count };
    transfer(&r, block);
    return block[count]; // want `warning: .*block`
}
