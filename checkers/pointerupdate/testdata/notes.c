// What is merely not proved gets no note.
#include <stdint.h>

struct node { struct node *next; int value; };
const uint8_t *refill(void);

int records(const uint8_t *p, int n)
{
    int sum = 0;
    while (n--) {
        sum += p[1];
        p = refill();
    }
    return sum;
}

int list(const struct node *p)
{
    int sum = 0;
    for (; p; p = p->next)
        sum += p->value;
    return sum;
}

int bounded(const int *p, int n)
{
    int sum = 0;
    while (n-- > 0)
        sum += *p++;
    return sum;
}

void skip_blanks(const char **cursor);

int escapes(const char *text, int n)
{
    const char *p = text;
    int sum = 0;
    while (n--) {
        skip_blanks(&p);
        sum += *p;
    }
    return sum;
}

int counts_from_one(void)
{
    static const int row[4] = {3, 1, 4, 1};
    const int *p = row - 1; // want `note: p is formed outside row`
    int sum = 0;
    for (int i = 1; i <= 4; i++)
        sum += p[i];
    return sum;
}

extern int _heap_start;

int *first_block(void)
{
    int *block = &_heap_start + 16;
    return block;
}
