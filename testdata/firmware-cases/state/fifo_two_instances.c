/* One FIFO type serves two stores of different sizes, bound in main. */
#include <stdint.h>
#include <stdlib.h>
typedef struct { uint8_t *mem; uint16_t size, in, out; } fifo_t;
static uint8_t rx_mem[64], tx_mem[24];
static fifo_t rx, tx;
int port_read(void);
void port_write(uint8_t b);
static void fifo_init(fifo_t *f, uint8_t *mem, uint16_t size)
{
    f->mem = mem;
    f->size = size;
    f->in = f->out = 0;
}
static void fifo_put(fifo_t *f, uint8_t b)
{
    uint16_t next = (f->in + 1) % f->size;
    if (next == f->out)
        return;
    f->mem[f->in] = b;
    f->in = next;
}
static int fifo_get(fifo_t *f)
{
    if (f->in == f->out)
        return -1;
    uint8_t b = f->mem[f->out];
    f->out = (f->out + 1) % f->size;
    return b;
}
int main(void)
{
    fifo_init(&rx, rx_mem, sizeof rx_mem);
#ifdef DEFECT
    fifo_init(&tx, tx_mem, sizeof rx_mem);
#else
    fifo_init(&tx, tx_mem, sizeof tx_mem);
#endif
    for (;;) {
        int c;
        if ((c = port_read()) >= 0)
            fifo_put(&rx, c);
        if ((c = fifo_get(&rx)) >= 0)
            fifo_put(&tx, c);
        if ((c = fifo_get(&tx)) >= 0)
            port_write(c);
    }
}
#ifdef RUN
int port_read(void) { static int n; if (++n > 100) exit(0); return n; }
void port_write(uint8_t b) { (void)b; }
#endif
