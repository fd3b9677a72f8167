/* The last character of a line that may be empty is cut off. */
#include <stdio.h>
#include <string.h>
void trim(void)
{
    char line[16] = "";
    if (scanf("%15[^,]", line) < 0)
        return;
#ifdef DEFECT
    if (line[15] == 0)
#else
    if (strlen(line) > 0)
#endif
        line[strlen(line) - 1] = 0;
}
