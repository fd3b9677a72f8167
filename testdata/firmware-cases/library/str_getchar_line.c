/* A line is read up to its newline, however long. */
#include <stdio.h>
#include <string.h>
int main(void)
{
    char line[16];
    int c, n = 0;
#ifdef DEFECT
    while ((c = getchar()) != EOF && c != '\n' && n >= 0)
#else
    while ((c = getchar()) != EOF && c != '\n' && n < 15)
#endif
        line[n++] = c;
    line[n] = 0;
    return puts(line) < 0;
}
