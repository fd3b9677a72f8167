/* Each value is appended where the last one ended. */
#include <stdio.h>
#include <string.h>
int main(void)
{
    static const int values[4] = {10, 200, 3000, 4};
#ifdef DEFECT
    char text[14];
#else
    char text[15];
#endif
    int at = 0;
    for (int i = 0; i < 4; i++)
        at += sprintf(text + at, "%d,", values[i]);
    return text[0];
}
