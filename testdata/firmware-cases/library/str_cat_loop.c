/* A loop appends a word each time round. */
#include <stdio.h>
#include <string.h>
int main(void)
{
#ifdef DEFECT
    char text[12] = "";
#else
    char text[13] = "";
#endif
    for (int i = 0; i < 4; i++)
        strcat(text, "ab,");
    return text[0];
}
