/* read fills a buffer that is then printed as a string. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>
int main(void)
{
    char reply[16] = {0};
#ifdef DEFECT
    if (read(0, reply, sizeof reply) <= 0)
#else
    if (read(0, reply, sizeof reply - 1) <= 0)
#endif
        return 1;
    printf("%s\n", reply);
    return 0;
}
