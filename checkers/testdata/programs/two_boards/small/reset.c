#include "board.h"

extern int pins[];

void reset_small(void) { pins[PINS] = 0; } // want `past the end of pins`
