/* The last pair of digits has a terminator after it. */
#include <stdio.h>
#include <string.h>
#include <stdint.h>
int main(void)
{
    static const uint8_t id[6] = {1, 2, 3, 4, 5, 0xfe};
#ifdef DEFECT
    char text[12];
#else
    char text[13];
#endif
    for (int i = 0; i < 6; i++)
        sprintf(text + 2 * i, "%02x", id[i]);
    return puts(text) < 0;
}
