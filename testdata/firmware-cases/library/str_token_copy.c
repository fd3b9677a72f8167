/* A token of a received line is copied. */
#include <stdio.h>
#include <string.h>
#ifdef DEFECT
static char verb[8];
#else
static char verb[40];
#endif
int main(void)
{
    char line[40];
    if (!fgets(line, sizeof line, stdin))
        return 1;
    char *token = strtok(line, " ");
    if (token)
        strcpy(verb, token);
    return 0;
}
