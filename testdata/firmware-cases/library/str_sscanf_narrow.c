/* sscanf stores an int in a byte. */
#include <stdio.h>
#include <string.h>
#include <stdint.h>
int main(void)
{
    uint8_t level;
#ifdef DEFECT
    return sscanf("12", "%u", &level) != 1;
#else
    return sscanf("12", "%hhu", &level) != 1;
#endif
}
