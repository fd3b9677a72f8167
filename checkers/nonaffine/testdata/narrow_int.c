// flags: --target avr
static char levels[400];

void ramp(void)
{
    for (int i = 0; i < 200; i++)
        levels[i * i / 100] = 1; // want `error: ramp overflows int in computing an index.*182 and 182, and int has 16 bits`
}

void widened(void)
{
    for (int i = 0; i < 200; i++)
        levels[(long)i * i / 100] = 1;
}
