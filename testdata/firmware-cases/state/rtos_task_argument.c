/* Two tasks share a body and get their buffers through the creation argument. */
#include <stdint.h>
#include <stddef.h>
struct port { uint8_t *buf; size_t size; int id; };
int xTaskCreate(void (*fn)(void *), const char *name, uint16_t stack, void *arg, unsigned prio, void *handle);
void vTaskStartScheduler(void);
int port_wait_byte(int id);
void port_block(int id, const uint8_t *p, size_t n);
static uint8_t gps_buf[48], dbg_buf[16];
static struct port gps = {gps_buf, sizeof gps_buf, 0};
#ifdef DEFECT
static struct port dbg = {dbg_buf, sizeof gps_buf, 1};
#else
static struct port dbg = {dbg_buf, sizeof dbg_buf, 1};
#endif
static void reader(void *arg)
{
    struct port *p = arg;
    size_t n = 0;
    for (;;) {
        int c = port_wait_byte(p->id);
        if (c < 0)
            return;
        p->buf[n++] = (uint8_t)c;
        if (n == p->size) {
            port_block(p->id, p->buf, n);
            n = 0;
        }
    }
}
int main(void)
{
    xTaskCreate(reader, "gps", 256, &gps, 2, NULL);
    xTaskCreate(reader, "dbg", 256, &dbg, 1, NULL);
    vTaskStartScheduler();
    return 0;
}
#ifdef RUN
int xTaskCreate(void (*fn)(void *), const char *s, uint16_t k, void *a, unsigned p, void *h) { fn(a); return 1; }
void vTaskStartScheduler(void) {}
int port_wait_byte(int id) { static int n; return ++n % 100 ? 1 : -1; }
void port_block(int id, const uint8_t *p, size_t n) {}
#endif
