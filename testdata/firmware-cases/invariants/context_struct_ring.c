/* A callback's context holds a ring whose index nothing wraps. */
#include <stdint.h>
struct port { uint8_t d[8]; unsigned n; };
static struct port port;
void uart_on_byte(void (*)(void *, uint8_t), void *);
static void on_byte(void *context, uint8_t c)
{
    struct port *p = context;
    p->d[p->n] = c;
#ifdef DEFECT
    p->n = (p->n + 1) ;
#else
    p->n = (p->n + 1) % 8;
#endif
}
int main(void) { uart_on_byte(on_byte, &port); return 0; }
#ifdef RUN
void uart_on_byte(void (*f)(void *, uint8_t), void *p) { for (int i = 0; i < 20; i++) f(p, 0x20); }
#endif
