/* Prints a number backwards from the end of a buffer. */
#include <stdint.h>
static volatile uint32_t counter = 4000000000u;

static char *digits(char *end, uint32_t v)
{
    *--end = 0;
    do {
        *--end = (char)('0' + v % 10);
        v /= 10;
    } while (v);
    return end;
}

int main(void)
{
#ifdef DEFECT
    char text[10];
#else
    char text[11];
#endif
    return *digits(text + sizeof text, counter) == 0;
}
