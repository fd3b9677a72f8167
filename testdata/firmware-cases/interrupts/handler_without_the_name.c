/* A handler that only the vector table in assembly names moves an index while main polls. */
static int t[4];
static unsigned n;
volatile unsigned STATUS;
#ifdef DEFECT
void overflow(void) { n = 4; }
#else
void overflow(void) { n = 3; }
#endif
#ifdef RUN
#define STATUS (overflow(), 1)
#endif
int main(void)
{
    n = 0;
    while (!STATUS) { }
    t[n] = 1;
    return 0;
}
