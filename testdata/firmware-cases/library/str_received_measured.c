/* A received line is measured with no room for its terminator. */
#include <stdio.h>
#include <string.h>
static char name[16];
static void set_name(const char *text)
{
#ifdef DEFECT
    if (strlen(text) <= sizeof name)
#else
    if (strlen(text) < sizeof name)
#endif
        strcpy(name, text);
}
int main(void)
{
    char line[64];
    while (fgets(line, sizeof line, stdin))
        set_name(line);
    return 0;
}
