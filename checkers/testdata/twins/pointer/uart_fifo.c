/* A queue whose head and tail live in a structure. */
#include <stdint.h>
struct fifo { uint8_t data[48]; uint8_t head, tail; };
static volatile uint8_t rx = 1, ready = 1;
static struct fifo queue;

static int put(struct fifo *f, uint8_t b)
{
    uint8_t next = f->head + 1;
#ifdef DEFECT
    if (next == sizeof f->data + 1)
#else
    if (next == sizeof f->data)
#endif
        next = 0;
    if (next == f->tail)
        return 0;
    f->data[f->head] = b;
    f->head = next;
    return 1;
}

static int get(struct fifo *f)
{
    if (f->head == f->tail)
        return -1;
    int b = f->data[f->tail];
    f->tail = (f->tail + 1) % sizeof f->data;
    return b;
}

int main(void)
{
    int sum = 0;
    for (int t = 0; t < 500; t++) {
        put(&queue, rx);
        if (ready)
            sum += get(&queue);
    }
    return sum == 0;
}
