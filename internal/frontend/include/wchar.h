#ifndef __DSPCHECK_WCHAR_H
#define __DSPCHECK_WCHAR_H
#include <stddef.h>
typedef __WINT_TYPE__ wint_t;
#define WEOF ((wint_t)-1)
size_t wcslen(const wchar_t *);
int wcscmp(const wchar_t *, const wchar_t *);
wchar_t *wcscpy(wchar_t *, const wchar_t *), *wcsncpy(wchar_t *, const wchar_t *, size_t);
wchar_t *wmemcpy(wchar_t *, const wchar_t *, size_t), *wmemset(wchar_t *, wchar_t, size_t);
#endif
