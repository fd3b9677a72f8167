#ifndef __DSPCHECK_TIME_H
#define __DSPCHECK_TIME_H
#include <stddef.h>
typedef long long time_t;
typedef unsigned long clock_t;
extern const clock_t __clocks_per_sec;
#define CLOCKS_PER_SEC __clocks_per_sec
struct tm { int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst; };
struct timespec { time_t tv_sec; long tv_nsec; };
clock_t clock(void);
time_t time(time_t *), mktime(struct tm *);
double difftime(time_t, time_t);
struct tm *gmtime(const time_t *), *localtime(const time_t *);
char *asctime(const struct tm *), *ctime(const time_t *);
size_t strftime(char *, size_t, const char *, const struct tm *);
#endif
