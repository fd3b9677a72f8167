/* The width of a word leaves out its terminator. */
#include <stdio.h>
#include <string.h>
int main(void)
{
    char word[8];
#ifdef DEFECT
    return scanf("%8s", word) != 1;
#else
    return scanf("%7s", word) != 1;
#endif
}
