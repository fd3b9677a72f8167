#ifndef __DSPCHECK_ARM_NEON_H
#define __DSPCHECK_ARM_NEON_H
/* The vector types and the intrinsics are known by their names, with or without this header. */
#include <stdint.h>
#endif
