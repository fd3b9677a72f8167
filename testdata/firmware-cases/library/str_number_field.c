/* atoi stops at a separator, if there is one. */
#include <stdio.h>
#include <string.h>
#include <stdlib.h>
int main(void)
{
#ifdef DEFECT
    char field[3] = {'4', '2', '0'};
#else
    char field[3] = {'4', '2', ','};
#endif
    return atoi(field) < 0;
}
