#ifndef __DSPCHECK_LOCALE_H
#define __DSPCHECK_LOCALE_H
#include <stddef.h>
char *setlocale(int, const char *);
#endif
