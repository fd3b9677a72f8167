/* The fields of a clock are reduced before they are printed. */
#include <stdio.h>
#include <string.h>
#include <stdint.h>
int main(void)
{
    uint16_t seconds;
    char text[6];
    if (fread(&seconds, sizeof seconds, 1, stdin) != 1)
        return 1;
#ifdef DEFECT
    sprintf(text, "%02u:%02u", seconds / 60, seconds % 60);
#else
    sprintf(text, "%02u:%02u", seconds / 60 % 60, seconds % 60);
#endif
    return puts(text) < 0;
}
