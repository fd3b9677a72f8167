/* A console line with backspace. */
static volatile char key = 'a';
static char line[40];

static int read_line(char *buf, int size)
{
    int len = 0;
    for (int polls = 0; polls < 1000; polls++) {
        char c = key;
        if (c == '\r')
            break;
        if (c == '\b') {
            if (len > 0)
                len--;
#ifdef DEFECT
        } else if (len < size) {
#else
        } else if (len < size - 1) {
#endif
            buf[len++] = c;
        }
    }
    buf[len] = 0;
    return len;
}

int main(void) { return read_line(line, sizeof line) > 40; }
