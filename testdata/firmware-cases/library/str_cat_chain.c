/* A command is put together from pieces. */
#include <stdio.h>
#include <string.h>
int main(void)
{
#ifdef DEFECT
    char cmd[12];
#else
    char cmd[13];
#endif
    sprintf(cmd, "AT+%s=%d", "BAUD", 96);
    strcat(cmd, "\r\n");
    return puts(cmd) < 0;
}
