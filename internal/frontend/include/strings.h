#ifndef __DSPCHECK_STRINGS_H
#define __DSPCHECK_STRINGS_H
#include <string.h>
void bzero(void *, size_t), bcopy(const void *, void *, size_t);
int ffs(int);
#endif
