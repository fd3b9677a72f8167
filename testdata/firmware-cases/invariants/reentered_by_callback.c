/* A driver without a body calls a callback while the index is past its end. */
static int t[4];
static unsigned at;
void notify(void (*)(void));
static void peek(void) { t[at] = 0; }
void step(void)
{
#ifdef DEFECT
    at = at + 1;
#else
    at = (at + 1) % 4;
#endif
    notify(peek);
    if (at >= 4)
        at = 0;
}
#ifdef RUN
void notify(void (*f)(void)) { f(); }
int main(void) { for (int i = 0; i < 9; i++) step(); return 0; }
#endif
