/* A word of a received line goes into a short array. */
#include <stdio.h>
#include <string.h>
int main(void)
{
    char line[64], verb[8];
    int value;
    if (!fgets(line, sizeof line, stdin))
        return 1;
#ifdef DEFECT
    return sscanf(line, "%s %d", verb, &value) != 2;
#else
    return sscanf(line, "%7s %d", verb, &value) != 2;
#endif
}
