#ifndef __DSPCHECK_STDALIGN_H
#define __DSPCHECK_STDALIGN_H
#define alignas _Alignas
#define alignof _Alignof
#endif
