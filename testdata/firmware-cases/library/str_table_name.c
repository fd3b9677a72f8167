/* A name from a table is copied. */
#include <stdio.h>
#include <string.h>
static const char *const names[] = {"sine", "square", "triangle"};
#ifdef DEFECT
static char label[8];
#else
static char label[9];
#endif
int main(void)
{
    for (int i = 0; i < 3; i++)
        strcpy(label, names[i]);
    return label[0];
}
