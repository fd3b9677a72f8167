// flags: --strict --target x86-64
// A count that is kept in memory wraps before the inner loop begins.
#include <stddef.h>

struct state { int taps[96]; size_t position; };
extern volatile unsigned char sensor;

/* dspcheck: requires 0 <= n && n <= 12 && 1 <= m && m <= 3 */
void process(int n, int m)
{
    struct state own = {0}, *s = &own;
    int x = 0;
    for (s->position = 0; s->position < n + m; s->position++) {
        s->position -= 3;
        unsigned left = n - s->position;
        do {
            s->position += sensor ? 1 : 0;
            s->taps[x++] = 1; // want `(warning|error): .*taps`
        } while (--left);
        s->position = 1 - s->position;
    }
}
