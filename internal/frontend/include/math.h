#ifndef __DSPCHECK_MATH_H
#define __DSPCHECK_MATH_H
typedef float float_t;
typedef double double_t;
#define INFINITY __builtin_inff()
#define NAN __builtin_nanf("")
#define HUGE_VAL __builtin_inf()
#define HUGE_VALF __builtin_inff()
#ifndef __STRICT_ANSI__
#define M_E 2.718281828459045
#define M_LOG2E 1.4426950408889634
#define M_LOG10E 0.4342944819032518
#define M_LN2 0.6931471805599453
#define M_LN10 2.302585092994046
#define M_PI 3.141592653589793
#define M_PI_2 1.5707963267948966
#define M_PI_4 0.7853981633974483
#define M_1_PI 0.3183098861837907
#define M_2_PI 0.6366197723675814
#define M_SQRT2 1.4142135623730951
#define M_SQRT1_2 0.7071067811865476
#endif
int isnan(double), isinf(double), isfinite(double), isnormal(double), signbit(double), fpclassify(double);

double sin(double), cos(double), tan(double);
double asin(double), acos(double), atan(double);
double sinh(double), cosh(double), tanh(double);
double asinh(double), acosh(double), atanh(double);
double exp(double), exp2(double), expm1(double);
double log(double), log2(double), log10(double), log1p(double);
double sqrt(double), cbrt(double), fabs(double);
double floor(double), ceil(double), trunc(double);
double round(double), rint(double), nearbyint(double);
double erf(double), erfc(double), lgamma(double), tgamma(double);
double pow(double, double), atan2(double, double), hypot(double, double);
double fmin(double, double), fmax(double, double), fdim(double, double);
double fmod(double, double), remainder(double, double);
double copysign(double, double), nextafter(double, double);
double ldexp(double, int), scalbn(double, int), frexp(double, int *);
double modf(double, double *), fma(double, double, double);
long lrint(double), lround(double);
long long llrint(double), llround(double);

float sinf(float), cosf(float), tanf(float);
float asinf(float), acosf(float), atanf(float);
float sinhf(float), coshf(float), tanhf(float);
float asinhf(float), acoshf(float), atanhf(float);
float expf(float), exp2f(float), expm1f(float);
float logf(float), log2f(float), log10f(float), log1pf(float);
float sqrtf(float), cbrtf(float), fabsf(float);
float floorf(float), ceilf(float), truncf(float);
float roundf(float), rintf(float), nearbyintf(float);
float erff(float), erfcf(float), lgammaf(float), tgammaf(float);
float powf(float, float), atan2f(float, float), hypotf(float, float);
float fminf(float, float), fmaxf(float, float), fdimf(float, float);
float fmodf(float, float), remainderf(float, float);
float copysignf(float, float), nextafterf(float, float);
float ldexpf(float, int), scalbnf(float, int), frexpf(float, int *);
float modff(float, float *), fmaf(float, float, float);
long lrintf(float), lroundf(float);
long long llrintf(float), llroundf(float);

long double sinl(long double), cosl(long double), tanl(long double);
long double asinl(long double), acosl(long double), atanl(long double);
long double sinhl(long double), coshl(long double), tanhl(long double);
long double asinhl(long double), acoshl(long double), atanhl(long double);
long double expl(long double), exp2l(long double), expm1l(long double);
long double logl(long double), log2l(long double), log10l(long double), log1pl(long double);
long double sqrtl(long double), cbrtl(long double), fabsl(long double);
long double floorl(long double), ceill(long double), truncl(long double);
long double roundl(long double), rintl(long double), nearbyintl(long double);
long double erfl(long double), erfcl(long double), lgammal(long double), tgammal(long double);
long double powl(long double, long double), atan2l(long double, long double), hypotl(long double, long double);
long double fminl(long double, long double), fmaxl(long double, long double), fdiml(long double, long double);
long double fmodl(long double, long double), remainderl(long double, long double);
long double copysignl(long double, long double), nextafterl(long double, long double);
long double ldexpl(long double, int), scalbnl(long double, int), frexpl(long double, int *);
long double modfl(long double, long double *), fmal(long double, long double, long double);
long lrintl(long double), lroundl(long double);
long long llrintl(long double), llroundl(long double);
#endif
