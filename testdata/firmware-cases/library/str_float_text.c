/* A number with decimals needs more than its buffer. */
#include <stdio.h>
#include <string.h>
int show(float volts)
{
#ifdef DEFECT
    char text[6];
#else
    char text[64];
#endif
    sprintf(text, "%.3f V", volts);
    return puts(text);
}
#ifdef RUN
int main(void) { return show(1) < 0; }
#endif
