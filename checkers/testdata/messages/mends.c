extern volatile unsigned char uart;
static short window[64], small[30];
static unsigned char frame[40];

void once_too_often(void)
{
    for (int i = 0; i <= 64; i++)
        window[i] = 0; // want `the test i <= 64 lets the loop run once too often\nto mend it, make sure that i < 64, or give window 65 elements$`
}

void unrolled(void)
{
    for (int i = 0; i < 32; i += 4) {
        small[i] = small[i + 1] = 0;
        small[i + 2] = 0; // want `give small 32 elements`
        small[i + 3] = 0;
    }
}

void pairs(short *p, int n)
{
    while (n-- > 0) {
        *p++ = 1;
        *p++ = -1;
    }
}

// The call gives n one value, so the message must not give it another.
void too_many(void) { pairs(small, 20); } // want `up to 10 elements past.*with n = 20 that is small\[0\.\.39\]; small has 30 elements\n[^=]*pass n <= 15, or give small 40 elements`

void stuff(void)
{
    int at = 0;
    for (int i = 0; i < 32; i++) {
        unsigned char byte = uart;
        if (byte == 0x7e)
            frame[at++] = 0x7d; // want `at moves by 1 to 2 in each iteration, so by as much as 64 in 32 iterations.*give frame 64 elements`
        frame[at++] = byte;
    }
}

/* dspcheck: reads x[0..n-1]; requires n >= 1 */
int difference(const int *x, int n)
{
    int sum = 0;
    for (int i = 0; i < n; i++)
        sum += x[i + 1]; // want `the loop reads x\[1\.\.n\]; the design allows x\[0\.\.n-1\].*widen the design`
    return sum;
}

void *memset(void *, int, unsigned);

void pad(void)
{
    int used = 43;
    memset(frame, 0, 40 - used); // want `a length of -3, taken as unsigned.*is not negative`
}

static struct { int busy; } pipes[8];

void next_pipe(unsigned n)
{
    if (n < 8)
        (&pipes[n])[1].busy = 1; // want `make sure that n \+ 1 < 8`
}

unsigned skip_blanks(const unsigned char *buf, unsigned len)
{
    unsigned i = 0;
    while (buf[i] == 0 && i < len) // want `the test i < len in line \d+ comes after the read\nto mend it, make that test first`
        i++;
    return i;
}

void *malloc(unsigned);

char **vector_of(char *word, unsigned short n)
{
    char **v = malloc(n * sizeof *v + 1);
    for (unsigned i = 0; i < n; i++)
        v[i] = word;
    v[n] = 0; // want `to mend it, make v larger in line \d+$`
    return v;
}

int trace(const short *b, int rows, int columns)
{
    int sum = 0;
    for (int i = 0; i < rows * columns; i++)
        sum += b[i];
    return sum;
}

void sweep(void)
{
    for (int rows = 2; rows < 4; rows++) {
        short b[rows * 2];
        memset(b, 0, sizeof b);
        uart = trace(b, rows, 3); // want `trace reads b\[0\.\.rows\*columns-1\].*make b larger in line`
    }
}

unsigned send_text(const unsigned char *s, unsigned len)
{
    unsigned i = 0;
    while (*s != 0) { // want `the test i >= len in line \d+ comes after the read`
        if (i >= len)
            break;
        uart = *s++;
        i++;
    }
    return i;
}

int sequence_number(const unsigned char *header, unsigned len)
{
    return len < 2 ? -1 : header[2]; // want `test first that header has at least 3 elements`
}

int parse_option(const unsigned char *packet, unsigned len)
{
    return len < 2 ? -1 : packet[2 + packet[1]]; // want `to mend it, test that len leaves room for the read, and reject the data if not`
}
