// flags: --strict
#include "absent.h" // want `skipped: absent.h not found`

void keep(short **channels, int channel)
{
    channels[channel][1] = 0; // want `stay inside what channels\[channel\] points to`
}

void fill(short *p, int n)
{
    for (int i = 0; i < n; i++)
        p[i] = 0;
}

void clear(short **channels, int channel)
{
    fill(channels[channel], 4); // want `fill is not proved to stay inside what channels\[channel\] points to`
}

void board(void)
{
    BOARD_BUFFER[1] = 0; // want `stay inside what BOARD_BUFFER points to`
}
