/* Removing a listener shifts the rest of the table down. */
#include <stdint.h>
#include <stddef.h>
typedef void (*listener)(int);
static listener table[4];
static size_t n;
int power_subscribe(listener f)
{
    if (!f || n == sizeof table / sizeof table[0])
        return -1;
    table[n++] = f;
    return 0;
}
void power_unsubscribe(listener f)
{
    for (size_t i = 0; i < n; i++) {
        if (table[i] != f)
            continue;
#ifdef DEFECT
        for (size_t j = i; j < n; j++)
#else
        for (size_t j = i; j + 1 < n; j++)
#endif
            table[j] = table[j + 1];
        n--;
        return;
    }
}
void power_notify(int level)
{
    for (size_t i = 0; i < n; i++)
        table[i](level);
}
#ifdef RUN
static void on(int l) { (void)l; }
int main(void)
{
    for (int i = 0; i < 5; i++) power_subscribe(on); power_notify(1); power_unsubscribe(on);
    return 0;
}
#endif
