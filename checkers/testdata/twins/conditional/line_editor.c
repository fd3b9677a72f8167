/* Collects a command line with backspace. */
static volatile char key = 'a';
static char line[40];

static int edit(char *s, int size)
{
    int n = 0;
    for (int t = 0; t < 1000; t++) {
        char c = key;
        if (c == '\r')
            break;
        if (c == '\b') {
            if (n > 0)
                n--;
#ifdef DEFECT
        } else if (n < size) {
#else
        } else if (n < size - 1) {
#endif
            s[n++] = c;
        }
    }
    s[n] = 0;
    return n;
}

int main(void) { return edit(line, sizeof line) == 0; }
