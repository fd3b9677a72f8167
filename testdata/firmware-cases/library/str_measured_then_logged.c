/* A line is measured, handed to a logger and then copied. */
#include <stdio.h>
#include <string.h>
void log_line(const char *);
char line[64];
static char name[16];
void poll(void)
{
#ifdef DEFECT
    if (!fgets(line, sizeof line, stdin) || strlen(line) >= sizeof line)
#else
    if (!fgets(line, sizeof line, stdin) || strlen(line) >= sizeof name)
#endif
        return;
    log_line(line);
    strcpy(name, line);
}
