/* A console line editor lets backspace run past the start of the line. */
#include <stdint.h>
#include <stdlib.h>
int console_getc(void);
void shell_exec(const char *line);
static char line[40];
static uint8_t fill;
static void edit(char c)
{
    if (c == '\r') {
        line[fill] = '\0';
        shell_exec(line);
        fill = 0;
    } else if (c == '\b' || c == 0x7f) {
#ifdef DEFECT
        if (fill >= 0)
#else
        if (fill > 0)
#endif
            fill--;
    } else if (fill < sizeof line - 1) {
        line[fill++] = c;
    }
}
int main(void)
{
    for (;;) {
        int c = console_getc();
        if (c >= 0)
            edit((char)c);
    }
}
#ifdef RUN
int console_getc(void) { static const char *s = "ls\b\rx\b\b\r"; if (!*s) exit(0); return *s++; }
void shell_exec(const char *l) { (void)l; }
#endif
