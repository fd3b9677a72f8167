/* A line is read from a port up to its newline, however long it is. */
int uart_getc(void);
static char line[32];

void read_line(void)
{
    int n = 0, c;
    while ((c = uart_getc()) != '\n') {
#ifndef DEFECT
        if (n < 31)
#endif
            line[n++] = (char)c;
    }
    line[n] = 0;
}

#ifdef RUN
int uart_getc(void) { static int n; return ++n < 40 ? 'a' : '\n'; }
int main(void) { read_line(); return 0; }
#endif
