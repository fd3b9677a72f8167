/* The terminator goes after all that read returned. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>
int main(void)
{
    char reply[16];
#ifdef DEFECT
    long n = read(0, reply, sizeof reply);
#else
    long n = read(0, reply, sizeof reply - 1);
#endif
    if (n < 0)
        return 1;
    reply[n] = 0;
    return puts(reply);
}
