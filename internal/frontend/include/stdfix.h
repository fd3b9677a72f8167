#ifndef __DSPCHECK_STDFIX_H
#define __DSPCHECK_STDFIX_H
#define fract _Fract
#define accum _Accum
#define sat _Sat
#endif
