#include <stdio.h>
#include <string.h>

int opens_block(FILE *f)
{
    char line[80];
    if (!fgets(line, sizeof line, f))
        return 0;
    int n = (int)strlen(line);
    return n > 0 && line[n - 2] == '{'; // want `before the start of line`
}

// A line that holds the word is long enough.
int opens_loop(FILE *f)
{
    char line[80];
    if (!fgets(line, sizeof line, f))
        return 0;
    int n = (int)strlen(line);
    return n > 0 && strstr(line, "while") && line[n - 2] == '{';
}
