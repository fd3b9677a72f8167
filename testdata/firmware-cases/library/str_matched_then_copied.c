/* A word is copied after it has matched a known one. */
#include <stdio.h>
#include <string.h>
int select_mode(const char *word)
{
    char mode[8];
#ifdef DEFECT
    if (strcmp(word, "off") != 0) {
#else
    if (strcmp(word, "mono") == 0 || strcmp(word, "stereo") == 0) {
#endif
        strcpy(mode, word);
        return puts(mode);
    }
    return -1;
}
