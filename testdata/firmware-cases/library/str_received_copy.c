/* A line from a stream is copied into a shorter name. */
#include <stdio.h>
#include <string.h>
#ifdef DEFECT
static char name[16];
#else
static char name[32];
#endif
int main(void)
{
    char line[32];
    if (!fgets(line, sizeof line, stdin))
        return 1;
    strcpy(name, line);
    return name[0];
}
