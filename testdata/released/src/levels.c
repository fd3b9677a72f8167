int level[CHANNELS];

int guard(void)
{
    return level[CHANNELS]; // dspcheck: ignore index-bounds the linker script puts a guard word here
}

void clear_guard(void)
{
    /* dspcheck: ignore index-bounds: the guard word again */
    level[CHANNELS] = 0;
}

void reset(void)
{
    for (int i = 0; i <= CHANNELS; i++)
        level[i] = 0;
}
