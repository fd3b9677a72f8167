/* The definitions in sight are of the other board's build. */
#include "board.h"

extern int pins[];
void *class_alloc(unsigned size);

void reset_large(void) { pins[PINS - 1] = 0; }

void open_class(void)
{
    int *state = class_alloc(PINS * sizeof *state);
    state[PINS - 1] = 0;
}

int atoi(const char *);

void reset_named(const char *name)
{
    int pin = atoi(name);
    if (pin < 2)
        pins[pin] = 0; // want `before the start of pins`
}
