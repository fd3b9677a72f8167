#ifndef __DSPCHECK_COMPLEX_H
#define __DSPCHECK_COMPLEX_H
#define complex _Complex
#define _Complex_I 1.0if
#define I _Complex_I
double creal(double _Complex), cimag(double _Complex), cabs(double _Complex), carg(double _Complex);
double _Complex conj(double _Complex), cexp(double _Complex), clog(double _Complex), csqrt(double _Complex);
double _Complex csin(double _Complex), ccos(double _Complex), cpow(double _Complex, double _Complex);
float crealf(float _Complex), cimagf(float _Complex), cabsf(float _Complex), cargf(float _Complex);
float _Complex conjf(float _Complex), cexpf(float _Complex), clogf(float _Complex), csqrtf(float _Complex);
float _Complex csinf(float _Complex), ccosf(float _Complex), cpowf(float _Complex, float _Complex);
#endif
