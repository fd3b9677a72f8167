/* Copies a name up to a limit and ends it. */
static volatile char rx = 'x';
static char name[16];

static void copy(char *d, unsigned size)
{
    char c;
#ifdef DEFECT
    while (size-- && (c = rx) != 0)
#else
    while (--size && (c = rx) != 0)
#endif
        *d++ = c;
    *d = 0;
}

int main(void) { copy(name, sizeof name); return 0; }
