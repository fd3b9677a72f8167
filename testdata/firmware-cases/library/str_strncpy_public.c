/* A name of any length is cut to size and printed. */
#include <stdio.h>
#include <string.h>
int greet(const char *text)
{
    char name[8];
    strncpy(name, text, sizeof name);
#ifdef DEFECT
    putchar(0x3e);
#else
    name[sizeof name - 1] = 0;
#endif
    return puts(name);
}
#ifdef RUN
int main(void) { return greet("anonymous") < 0; }
#endif
