/* A reply lists numbers for as long as it lasts, and a helper stores each at its place in the list. */
#include <stdio.h>
static int levels[4];

static void note_level(unsigned place, int level)
{
#ifndef DEFECT
    if (place >= 4)
        return;
#endif
    levels[place] = level;
}

void parse_levels(const char *buf)
{
    unsigned place = 0;
    int level;
    while (sscanf(buf, "%1d", &level) > 0) {
        note_level(place++, level);
        if (buf[1] != ',')
            break;
        buf += 2;
    }
}

#ifdef RUN
int main(void) { parse_levels("1,2,3,4,5"); return 0; }
#endif
