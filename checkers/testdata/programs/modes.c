/* A member of the caller's structure says how wide the callee's samples are. */
#include <stdint.h>
#include <stdlib.h>

struct tone { unsigned wide; int length; float phase; void *wave; };
void tone_init(struct tone *t, int wide);
unsigned cycles(void);

void render(struct tone *t, void *out, int n)
{
    for (int i = 0; i < n; i++) {
        int at = (int)(t->phase * t->length);
        if (t->wide == 0)
            ((int16_t *)out)[i] = ((int16_t *)t->wave)[at];
        else
            ((float *)out)[i] = ((float *)t->wave)[at];
    }
}

void *narrow(void)
{
    struct tone t;
    tone_init(&t, 0);
    int16_t *out = malloc(64 * sizeof *out);
    for (int round = 0, n = 16; round < 3; round++, n *= 2) {
        cycles();
        render(&t, out, n);
    }
    return out;
}

struct transfer { unsigned flags; };
struct long_transfer { struct transfer base; int delay; };
void submit(struct transfer *t);

int delay_of(struct transfer *t) { return t->flags & 4 ? ((struct long_transfer *)t)->delay : 0; }

int send_many(void)
{
    struct transfer t = { 1 };
    int sum = 0;
    for (int i = 0; i < 50; i++) {
        sum += delay_of(&t);
        submit(&t);
    }
    return sum;
}
