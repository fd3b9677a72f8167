/* A recursion counts its depth in a static. */
static int frame[4];
static unsigned depth;
void descend(int n)
{
#ifdef DEFECT
    if (n <= 0 || depth > 4)
#else
    if (n <= 0 || depth >= 4)
#endif
        return;
    frame[depth++] = n;
    descend(n - 1);
    if (depth)
        depth--;
}
#ifdef RUN
int main(void) { descend(9); return 0; }
#endif
