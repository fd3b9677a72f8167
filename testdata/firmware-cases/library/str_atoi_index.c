/* A number from a line is an index. */
#include <stdio.h>
#include <string.h>
#include <stdlib.h>
static int gain[8];
int main(void)
{
    char line[16];
    if (!fgets(line, sizeof line, stdin))
        return 1;
    long channel = strtol(line, NULL, 10);
#ifdef DEFECT
    if (channel < 8)
#else
    if (channel >= 0 && channel < 8)
#endif
        gain[channel] = 1;
    return 0;
}
