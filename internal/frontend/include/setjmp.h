#ifndef __DSPCHECK_SETJMP_H
#define __DSPCHECK_SETJMP_H
typedef long long jmp_buf[32];
int setjmp(jmp_buf) __attribute__((returns_twice));
_Noreturn void longjmp(jmp_buf, int);
#endif
