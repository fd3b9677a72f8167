/* A log ring is handed to DMA through a bounce buffer, one straight span at a time. */
#include <stdint.h>
#include <string.h>
#define LOG_SIZE 80u
static char ring[LOG_SIZE], bounce[LOG_SIZE];
static volatile unsigned head, tail;
void dma_send(const char *p, unsigned n);
void log_char(char c)
{
    unsigned h = head, next = h + 1 == LOG_SIZE ? 0 : h + 1;
    if (next == tail)
        return;
    ring[h] = c;
    head = next;
}
void DMA1_Channel4_IRQHandler(void)
{
    unsigned h = head, t = tail;
#ifdef DEFECT
    unsigned n = h >= t ? h - t : LOG_SIZE - h;
#else
    unsigned n = h >= t ? h - t : LOG_SIZE - t;
#endif
    if (n == 0)
        return;
    memcpy(bounce, &ring[t], n);
    tail = (t + n) % LOG_SIZE;
    dma_send(bounce, n);
}
#ifdef RUN
void dma_send(const char *p, unsigned n) {}
int main(void)
{
    for (int k = 0; k < 6; k++) { for (int i = 0; i < 35; i++) log_char('x'); DMA1_Channel4_IRQHandler(); }
    return 0;
}
#endif
