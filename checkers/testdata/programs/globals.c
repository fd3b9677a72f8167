// flags: --strict
#include <stdint.h>

extern volatile uint8_t data_register;
static volatile uint8_t head, tail;
static uint8_t rx[40];

void UART_IRQHandler(void)
{
    uint8_t next = head + 1;
    rx[head] = data_register;
    head = next == 40 ? 0 : next;
}

int get(void)
{
    if (head == tail)
        return -1;
    int byte = rx[tail];
    tail = (tail + 1) % 40;
    return byte;
}

static int depth, stack[8];

void push(int v)
{
    if (depth < 8)
        stack[depth++] = v;
}

int pop(void) { return depth > 0 ? stack[--depth] : 0; }

static int at;
static short line[100];

void put(short v)
{
    line[at++] = v; // want `warning: put writes 1 element past the end of line.*101 × put`
    if (at > 100)
        at = 0;
}

static int count, samples[8];

// Nothing ever sets the count back.
void append(int v)
{
    samples[count++] = v; // want `warning: append writes 1 element past the end of samples`
}
