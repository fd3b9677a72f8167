/* A filter's window is set at run time, up to the size of its history. */
#include <stdint.h>
typedef struct { int32_t sum; int16_t history[16]; uint8_t window, at; } average_t;
int average_init(average_t *a, unsigned window)
{
#ifdef DEFECT
    if (window == 0 || window > 17)
#else
    if (window == 0 || window > 16)
#endif
        return -1;
    *a = (average_t){.window = window};
    return 0;
}
int16_t average_step(average_t *a, int16_t x)
{
    a->sum += x - a->history[a->at];
    a->history[a->at] = x;
    a->at = (a->at + 1) % a->window;
    return a->sum / a->window;
}
#ifdef RUN
int main(void) { average_t a; if (!average_init(&a, 17)) for (int i = 0; i < 40; i++) average_step(&a, 1); return 0; }
#endif
