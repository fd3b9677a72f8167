/* Doubles a window after each failure. */
static volatile int fail = 1;
#ifdef DEFECT
static char slots[256];
#else
static char slots[257];
#endif
int main(void)
{
    int w = 1;
    for (int i = 0; i < 8; i++) { if (fail) w *= 2; slots[w] = 1; }
    return 0;
}
