/* A helper is called while the index is past its end. */
static int t[4];
static unsigned at;
void clear(void) { for (int i = 0; i < 2; i++) t[at] = i; }
void step(void)
{
#ifdef DEFECT
    at = at + 1;
#else
    at = (at + 1) % 4;
#endif
    clear();
    if (at >= 4)
        at = 0;
}
#ifdef RUN
int main(void) { for (int i = 0; i < 9; i++) step(); return 0; }
#endif
