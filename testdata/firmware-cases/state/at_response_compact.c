/* A modem buffer drops each finished line and moves the rest to the front. */
#include <stdint.h>
#include <stddef.h>
#include <string.h>
static char rx[56];
static size_t have;
size_t modem_available(void);
char modem_byte(void);
void at_line(const char *s, size_t n);
void at_poll(void)
{
    size_t n = modem_available();
#ifdef DEFECT
    if (n > sizeof rx)
#else
    if (n > sizeof rx - have)
#endif
        n = sizeof rx - have;
    while (n--)
        rx[have++] = modem_byte();
    for (size_t i = 0; i < have; i++) {
        if (rx[i] == '\n') {
            at_line(rx, i);
            have -= i + 1;
            memmove(rx, rx + i + 1, have);
            return;
        }
    }
    if (have == sizeof rx)
        have = 0;
}
#ifdef RUN
size_t modem_available(void) { return 25; }
char modem_byte(void) { static int n; return ++n % 45 ? 'a' : '\n'; }
void at_line(const char *s, size_t n) {}
int main(void)
{
    for (int i = 0; i < 20; i++) at_poll();
    return 0;
}
#endif
