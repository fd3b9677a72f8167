/* An argument of the program is copied. */
#include <stdio.h>
#include <string.h>
int main(int argc, char **argv)
{
    char path[32];
    if (argc < 2)
        return 1;
#ifdef DEFECT
    strcpy(path, argv[1]);
#else
    snprintf(path, sizeof path, "%s", argv[1]);
#endif
    return puts(path) < 0;
}
