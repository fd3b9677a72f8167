/* Two measured strings are joined with a separator that is not counted. */
#include <stdio.h>
#include <string.h>
int join(const char *dir, const char *file)
{
    char path[32];
#ifdef DEFECT
    if (strlen(dir) + strlen(file) + 1 > sizeof path)
#else
    if (strlen(dir) + strlen(file) + 2 > sizeof path)
#endif
        return -1;
    strcpy(path, dir);
    strcat(path, "/");
    strcat(path, file);
    return puts(path);
}
#ifdef RUN
int main(void) { join("0123456789abcdef", "0123456789abcde"); return 0; }
#endif
