/* A tag of four letters is printed with a precision, or without. */
#include <stdio.h>
#include <string.h>
struct chunk { char id[4]; };
int main(void)
{
    struct chunk c;
    memcpy(c.id, "data", 4);
#ifdef DEFECT
    return printf("%s\n", c.id) < 0;
#else
    return printf("%.4s\n", c.id) < 0;
#endif
}
