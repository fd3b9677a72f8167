/* Modules carve their buffers from an arena at start-up, by a size that is set first. */
#include <stdint.h>
#include <stddef.h>
#include <string.h>
#include <stdlib.h>
static uint8_t arena[96];
static size_t brk, trace_len = 128;
static uint8_t *trace;
static size_t trace_at;
int next_event(void);
static uint8_t *carve(size_t n)
{
    uint8_t *p = arena + brk;
    brk += n;
    return p;
}
static void config_load(void) { trace_len = 64; }
static void trace_init(void)
{
    trace = carve(trace_len);
    memset(trace, 0, trace_len);
}
int main(void)
{
    carve(32);
#ifdef DEFECT
    trace_init(); config_load();
#else
    config_load(); trace_init();
#endif
    for (;;) {
        trace[trace_at] = (uint8_t)next_event();
        if (++trace_at >= trace_len)
            trace_at = 0;
    }
}
#ifdef RUN
int next_event(void) { static int n; if (++n > 200) exit(0); return n; }
#endif
