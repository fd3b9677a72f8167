#ifndef __DSPCHECK_FENV_H
#define __DSPCHECK_FENV_H
int feclearexcept(int), fetestexcept(int), fegetround(void), fesetround(int);
#endif
