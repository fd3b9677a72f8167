/* A helper steps an index and then calls a user of it. */
static int t[4];
static unsigned at;
void mark(void) { for (int i = 0; i < 2; i++) t[at] = i; }
static void forward(void)
{
    for (int i = 0; i < 1; i++)
        at++;
#ifdef DEFECT
    mark();
#endif
}
void step(void)
{
    forward();
    if (at >= 4)
        at = 0;
    mark();
}
#ifdef RUN
int main(void) { for (int i = 0; i < 9; i++) step(); return 0; }
#endif
