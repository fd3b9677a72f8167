/* An error path leaves before the index is wrapped. */
static int t[4];
static unsigned at;
int push(int x)
{
    t[at++] = x;
#ifdef DEFECT
    if (x < 0)
#else
    if (x < 0 && at < 4)
#endif
        return -1;
    if (at == 4)
        at = 0;
    return 0;
}
#ifdef RUN
int main(void) { for (int i = 0; i < 9; i++) push(-1); return 0; }
#endif
