/* A loop copies a measured string. */
#include <stdio.h>
#include <string.h>
static char upper[8];
void shout(const char *text)
{
#ifdef DEFECT
    if (strlen(text) > sizeof upper)
#else
    if (strlen(text) >= sizeof upper)
#endif
        return;
    for (size_t i = 0; i <= strlen(text); i++)
        upper[i] = text[i] & ~0x20;
}
#ifdef RUN
int main(void) { shout("loudness"); return 0; }
#endif
