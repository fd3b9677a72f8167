/* A driver calls back with the context that was registered with the callback. */
#include <stdint.h>
typedef void (*rx_cb)(void *ctx, uint8_t b);
struct sink { uint8_t *buf; uint8_t cap, n; };
static rx_cb handler;
static void *handler_ctx;
volatile uint8_t LPUART_RDR;
static uint8_t modem_buf[20];
#ifdef DEFECT
static struct sink modem = {modem_buf, 24, 0};
#else
static struct sink modem = {modem_buf, sizeof modem_buf, 0};
#endif
static void collect(void *ctx, uint8_t b)
{
    struct sink *s = ctx;
    if (b == '\n')
        s->n = 0;
    else if (s->n < s->cap)
        s->buf[s->n++] = b;
}
static void lpuart_on_rx(rx_cb cb, void *ctx)
{
    handler_ctx = ctx;
    handler = cb;
}
void LPUART1_IRQHandler(void)
{
    if (handler)
        handler(handler_ctx, LPUART_RDR);
}
void modem_init(void) { lpuart_on_rx(collect, &modem); }
#ifdef RUN
int main(void)
{
    modem_init(); for (int i = 0; i < 40; i++) LPUART1_IRQHandler();
    return 0;
}
#endif
