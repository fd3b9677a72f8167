/* strncat is given the size of the whole buffer. */
#include <stdio.h>
#include <string.h>
int main(void)
{
    char text[8] = "ch:";
#ifdef DEFECT
    strncat(text, "surround", sizeof text);
#else
    strncat(text, "surround", sizeof text - strlen(text) - 1);
#endif
    return puts(text) < 0;
}
