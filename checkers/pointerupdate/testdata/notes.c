#include <stdint.h>

struct node { struct node *next; int value; };
const uint8_t *refill(void);

int records(const uint8_t *p, int n)
{
    int sum = 0;
    while (n--) {
        sum += p[1]; // want `note: p is given a new target in the loop`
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
