/* A long jump leaves before the index is wrapped. */
#include <setjmp.h>
static jmp_buf env;
static int t[4];
static unsigned at;
volatile int FAIL = 1;
void push(void)
{
    t[at] = 1;
#ifdef DEFECT
    at = at + 1;
#else
    at = (at + 1) % 4;
#endif
    if (FAIL)
        longjmp(env, 1);
    if (at == 4)
        at = 0;
}
int main(void)
{
    for (volatile int i = 0; i < 9; i++)
        if (!setjmp(env))
            push();
    return 0;
}
