/* Two tasks each get a logger of their own as their context. */
#include <stdint.h>
typedef struct { uint16_t entry[5]; unsigned next; } log_t;
static log_t first, second;
void thread_create(void (*)(void *), void *);
int wait_event(void);
static void logger(void *context)
{
    log_t *log = context;
    for (int e; (e = wait_event()) > 0;) {
        log->entry[log->next] = e;
#ifdef DEFECT
        log->next = (log->next + 1) % 8;
#else
        log->next = (log->next + 1) % 5;
#endif
    }
}
int main(void)
{
    thread_create(logger, &first);
    thread_create(logger, &second);
    return 0;
}
#ifdef RUN
void thread_create(void (*f)(void *), void *p) { f(p); }
int wait_event(void) { static int n; return n++ < 20; }
#endif
