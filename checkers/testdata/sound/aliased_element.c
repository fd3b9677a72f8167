// flags: --strict
// Each callee tests an element with a variable index, and then changes it
// through a pointer that its caller makes an alias.
struct channel { int slot, gain; };
static int table[4], slots[4];
static struct channel channels[4];
static volatile int input;

void by_byte(int *x, unsigned char *b, int i)
{
    if (x[i] >= 0 && x[i] < 4) {
        *b = 5;
        table[x[i]] = 1;
    }
}

void by_word(struct channel *c, int *p, int i)
{
    if (c[i].slot >= 0 && c[i].slot < 4) {
        *p = 5;
        table[c[i].slot] = 1;
    }
}

void by_samples(struct channel *c, unsigned char *p, int i)
{
    if (c[i].slot >= 0 && c[i].slot < 4) {
        for (int j = 0; j <= i; j++)
            p[j] = 5;
        table[c[i].slot] = 1;
    }
}

int main(void)
{
    if (input == 1)
        by_byte(slots, (unsigned char *)slots, input & 3); // want `warning: `
    else if (input == 2)
        by_word(channels, &channels[0].slot, input & 3); // want `warning: `
    else
        by_samples(channels, (unsigned char *)channels, input & 3); // want `warning: `
}
