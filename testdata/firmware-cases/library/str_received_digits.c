/* A received byte may have three digits. */
#include <stdio.h>
#include <string.h>
#include <stdint.h>
int main(void)
{
    uint8_t frame[4];
#ifdef DEFECT
    char text[4];
#else
    char text[5];
#endif
    if (fread(frame, 1, sizeof frame, stdin) != sizeof frame)
        return 1;
    sprintf(text, "%d%%", frame[1]);
    return puts(text) < 0;
}
