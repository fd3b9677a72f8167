#include "board.h"

int pins[PINS];

void *class_alloc(unsigned size)
{
    static int pool[PINS];
    return pool;
}
