/* Listeners are registered in a table, removed from it, and called in turn. */
#include <stddef.h>
typedef void (*listener_t)(int);
static listener_t listeners[4];
static size_t count;
int listen_add(listener_t f)
{
#ifdef DEFECT
    if (count > 4)
#else
    if (count >= 4)
#endif
        return -1;
    listeners[count++] = f;
    return 0;
}
void listen_remove(listener_t f)
{
    for (size_t i = 0; i < count; i++)
        if (listeners[i] == f) {
            listeners[i] = listeners[--count];
            return;
        }
}
void publish(int event)
{
    for (size_t i = 0; i < count; i++)
        listeners[i](event);
}
#ifdef RUN
static void hear(int e) { }
int main(void) { for (int i = 0; i < 6; i++) listen_add(hear); publish(1); listen_remove(hear); return 0; }
#endif
