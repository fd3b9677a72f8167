/* A number typed at a console picks a channel, and is tested from above only. */
#include <stdlib.h>
static int level[4];

void set_level(const char *argument)
{
    int channel = atoi(argument);
#ifdef DEFECT
    if (channel < 4)
#else
    if (channel >= 0 && channel < 4)
#endif
        level[channel] = 1;
}

#ifdef RUN
int main(void) { set_level("-1"); return 0; }
#endif
