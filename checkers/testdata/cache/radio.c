/* A program that gives every cached stage some work. The test edits it, one place at a time. */
#include <stdint.h>
#include <stdio.h>

#define DR (*(volatile uint8_t *)0x40004000)

static uint8_t line[32];
static unsigned fill, limit = 32;
static const uint8_t taps[4] = {1, 5, 9, 15};
static float history[16], window[4096];

struct link {
    uint8_t *buffer;
    int slot;
};
static int table[8];
struct link radio;

void USART1_IRQHandler(void)
{
    uint8_t c = DR;
    if (c == '\n')
        fill = 0;
    else if (fill < limit)
        line[fill++] = c;
}

void configure(int wide)
{
    limit = wide ? 32 : 16;
}

static void smooth(float *p, int n)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < i; j++)
            for (int k = j; k < i; k += 2)
                p[k] += 2 * p[j];
}

static void stage(float *p, int n)
{
    for (int i = 1; i < n; i++)
        smooth(p, i + 1);
}

static void halve(float *p, int n)
{
    if (n < 2)
        return;
    p[n - 1] += p[0];
    halve(p, n / 2);
}

static int scatter(int x)
{
    for (int i = 0; i < 40; i++)
        x = (x * 5 + 3) & 15;
    return x;
}

void process(void)
{
    stage(history, 16);
    halve(history, 16);
    for (int i = 0; i < 4; i++)
        history[taps[i]] = 0;
}

void shuffle(void)
{
    int at = 0;
    for (int i = 0; i < 60; i++) {
        at = (at * 7 + i) % 61;
        history[at > 59 ? 15 + scatter(i) / 16 : scatter(at)] = 1;
    }
}

void fade(void)
{
    for (int i = 0; i < 64; i++)
        for (int j = 0; j < 64; j++)
            window[i * 64 + j] *= history[j & 15];
}

void select_slot(struct link *l, const uint8_t *packet)
{
    if (packet[1] < 8)
        l->slot = packet[1];
}

static void mark(int slot)
{
    table[slot] = 1;
}

void on_receive(const uint8_t *packet, int length)
{
    if (length < 2) {
        printf("%s:%d: short packet\n", __FILE__, __LINE__);
        return;
    }
    select_slot(&radio, packet);
    mark(packet[0] & 7);
}

int current(struct link *l)
{
    return table[l->slot];
}
