#ifndef __DSPCHECK_STDNORETURN_H
#define __DSPCHECK_STDNORETURN_H
#define noreturn _Noreturn
#endif
