/* A console echoes, erases and runs a line, calling drivers on the way. */
#include <stdint.h>
static char line[20];
static int length;
void put_char(char), run_line(const char *);
void shell_key(char c)
{
    if (c == '\r') {
        put_char('\n');
        line[length] = 0;
        run_line(line);
        length = 0;
    } else if (c == '\b') {
#ifdef DEFECT
        if (length >= 0) {
#else
        if (length > 0) {
#endif
            put_char('\b');
            length--;
        }
    } else if (length < 19) {
        put_char(c);
        line[length++] = c;
    }
}
#ifdef RUN
void put_char(char c) { }
void run_line(const char *s) { }
int main(void) { shell_key('\b'); shell_key('a'); return 0; }
#endif
