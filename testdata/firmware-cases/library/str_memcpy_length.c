/* A string is copied by its length, without its terminator. */
#include <stdio.h>
#include <string.h>
int main(void)
{
    char copy[5];
    const char *word = "gain!";
#ifdef DEFECT
    memcpy(copy, word, strlen(word));
#else
    memcpy(copy, word, 4);
#endif
#ifdef DEFECT
    copy[0] = 'G';
#else
    copy[4] = 0;
#endif
    return puts(copy) < 0;
}
