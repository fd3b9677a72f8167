/* A copy is allocated with no room for its terminator. */
#include <stdio.h>
#include <string.h>
#include <stdlib.h>
char *duplicate(const char *text)
{
#ifdef DEFECT
    char *copy = malloc(strlen(text));
#else
    char *copy = malloc(strlen(text) + 1);
#endif
    if (copy)
        strcpy(copy, text);
    return copy;
}
#ifdef RUN
int main(void) { free(duplicate("gain")); return 0; }
#endif
