/* Each word of a known line is shorter than the line. */
#include <stdio.h>
#include <string.h>
int main(void)
{
#ifdef DEFECT
    char line[] = "set 12 volume", verb[4], what[4];
#else
    char line[] = "set 12 vol", verb[4], what[4];
#endif
    int value;
    return sscanf(line, "%s %d %s", verb, &value, what) != 3;
}
