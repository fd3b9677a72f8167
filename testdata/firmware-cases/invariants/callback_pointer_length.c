/* A callback reads one byte more than it is given. */
#include <stdint.h>
static uint8_t sum;
void stack_on_rx(void (*)(const uint8_t *, unsigned));
static void on_rx(const uint8_t *p, unsigned n)
{
#ifdef DEFECT
    for (unsigned i = 0; i <= n; i++)
#else
    for (unsigned i = 0; i < n; i++)
#endif
        sum += p[i];
}
int main(void) { stack_on_rx(on_rx); return 0; }
#ifdef RUN
void stack_on_rx(void (*f)(const uint8_t *, unsigned)) { static uint8_t b[4]; f(b, 4); }
#endif
