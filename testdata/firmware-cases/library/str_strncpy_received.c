/* A received name is cut to size and printed. */
#include <stdio.h>
#include <string.h>
int main(void)
{
    char line[64], name[8] = "";
    if (!fgets(line, sizeof line, stdin))
        return 1;
#ifdef DEFECT
    strncpy(name, line, sizeof name);
#else
    strncpy(name, line, sizeof name - 1);
#endif
    return puts(name) < 0;
}
