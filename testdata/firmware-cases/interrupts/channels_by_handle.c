/* A callback finds its port's state from the handle that it is given. */
#include <stdint.h>
struct port { uint8_t byte, length, line[10]; int errors; };
static struct port ports[2];
int port_number(void *);
void port_listen(void *, uint8_t *, unsigned);
void HAL_UART_RxCpltCallback(void *handle)
{
    struct port *p = &ports[port_number(handle) & 1];
    p->line[p->length++] = p->byte;
#ifdef DEFECT
    if (p->length == 11 || p->byte == '\n')
#else
    if (p->length == 10 || p->byte == '\n')
#endif
        p->length = 0;
    port_listen(handle, &p->byte, 1);
}
#ifdef RUN
int port_number(void *h) { return 1; }
void port_listen(void *h, uint8_t *p, unsigned n) { }
int main(void) { for (int i = 0; i < 30; i++) HAL_UART_RxCpltCallback(0); return 0; }
#endif
