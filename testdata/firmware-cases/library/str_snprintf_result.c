/* snprintf returns the length that it would have liked to write. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>
int main(void)
{
    char text[8];
    int n = snprintf(text, sizeof text, "%s: %d", "level", 100);
#ifdef DEFECT
    return write(1, text, n) < 0;
#else
    return write(1, text, n < 7 ? n : 7) < 0;
#endif
}
