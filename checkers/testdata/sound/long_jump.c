// flags: --strict
// The second return of setjmp sees what was stored after the first.
#include <setjmp.h>

static jmp_buf retry;
static int attempt, delays[4];

static void fail(void)
{
    attempt = 4;
    longjmp(retry, 1);
}

int main(void)
{
    attempt = 0;
    if (setjmp(retry) == 0)
        fail();
    return delays[attempt]; // want `warning: .*delays`
}
