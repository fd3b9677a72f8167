/* A received line is printed after a prefix. */
#include <stdio.h>
#include <string.h>
int main(void)
{
#ifdef DEFECT
    char line[32], reply[32];
#else
    char line[32], reply[40];
#endif
    if (!fgets(line, sizeof line, stdin))
        return 1;
    sprintf(reply, "echo: %s\r\n", line);
    return puts(reply) < 0;
}
