/* Main's own loop fills a line from a polled port. */
#include <stdint.h>
static struct { char text[12]; uint8_t length; } in;
int port_read(void);
void handle(const char *);
int main(void)
{
    for (;;) {
        int c = port_read();
        if (c < 0)
            return 0;
        in.text[in.length++] = c;
#ifdef DEFECT
        if (c == '\n' || in.length == 12) {
#else
        if (c == '\n' || in.length == 11) {
#endif
            in.text[in.length] = 0;
            handle(in.text);
            in.length = 0;
        }
    }
}
#ifdef RUN
int port_read(void) { static int n; return n++ < 40 ? 'a' : -1; }
void handle(const char *s) { }
#endif
