#include <stdint.h>

static int table[8];

/* dspcheck: untrusted slot */
int pick(unsigned slot)
{
    return table[slot]; // want `slot is received data.*at most 7`
}

/* dspcheck: receives result */
uint8_t knob(void);

int turned(void)
{
    return table[knob()]; // want `received data.*at most 7`
}

uint8_t setting(void);

int configured(void) { return table[setting()]; }
