#ifndef __DSPCHECK_ALLOCA_H
#define __DSPCHECK_ALLOCA_H
#include <stddef.h>
#define alloca(size) __builtin_alloca(size)
#endif
