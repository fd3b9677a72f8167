/* Shrinking an averaging window must not leave the position beyond it. */
#include <stdint.h>
#include <string.h>
#define MAX_WIN 16
static int16_t win[MAX_WIN];
static uint8_t size = 8, pos;
int avg_set_window(uint8_t n)
{
    if (n == 0 || n > MAX_WIN)
        return -1;
    size = n;
#ifdef DEFECT
    n = 0;
#else
    pos = 0;
#endif
    memset(win, 0, sizeof win);
    return 0;
}
int16_t avg_push(int16_t x)
{
    int32_t sum = 0;
    win[pos++] = x;
    if (pos == size)
        pos = 0;
    for (uint8_t i = 0; i < size; i++)
        sum += win[i];
    return (int16_t)(sum / size);
}
#ifdef RUN
int main(void)
{
    for (int i = 0; i < 6; i++) avg_push(i); avg_set_window(4); for (int i = 0; i < 30; i++) avg_push(i);
    return 0;
}
#endif
