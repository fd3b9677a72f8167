#include <stdint.h>
#include <string.h>

struct status { unsigned ready : 1, mode : 3; int trim : 4; };
extern volatile struct status radio;
static int rates[6];

int rate(void)
{
    unsigned mode = radio.mode;
    if (mode > 6)
        return 0;
    return rates[mode]; // want `mode is 6\n.*mode < 6`
}

int rate_of(const struct status *s)
{
    return s->mode == 5 ? rates[6] : 0; // want `if s->mode = 5\n`
}

static struct { int32_t taps[8], gain, bias; } lowpass;

static void wipe(void *p, size_t n) { for (char *c = p; n--;) *c++ = 0; }

void reset(void)
{
    memset(lowpass.taps, 0, 9 * sizeof(int32_t)); // want `1 element past.*lowpass.taps has 8 elements.*no more than 32 bytes, or give lowpass.taps 9 elements`
}

void reset_slowly(void)
{
    wipe(lowpass.taps, 40); // want `2 elements past.*lowpass.taps has 8 elements`
}

static char keys[3][5];

void scan(void)
{
    for (int r = 0; r < 5; r++)
        for (int c = 0; c < 3; c++)
            keys[r][c] = 1; // want `rows? past the end of keys.*keys has 3 rows.*r < 3`
}

void radio_read(void *into, unsigned size);
static unsigned short label[128];

unsigned label_sum(void)
{
    unsigned sum = 0;
    radio_read(label, sizeof label);
    unsigned count = ((label[0] & 0xff) - 2) / sizeof *label;
    for (unsigned i = 0; i < count; i++)
        sum += label[i + 1]; // want `count is worked out from received data, and nothing tests that it does not wrap`
    return sum;
}

void *malloc(unsigned size);
void *memset(void *, int, unsigned);

char *new_name(void)
{
    unsigned length;
    radio_read(&length, sizeof length);
    char *name = malloc(length + 1);
    memset(name, ' ', length); // want `the size in line \d+ comes to only 0 elements`
    return name;
}
