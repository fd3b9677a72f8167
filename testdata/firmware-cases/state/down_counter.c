/* A delay line is written backwards. */
static float z[7];
static int newest;
float tap(float x)
{
    if (--newest < 0)
#ifdef DEFECT
        newest = 7;
#else
        newest = 6;
#endif
    z[newest] = x;
    float sum = 0;
    for (int i = 0, j = newest; i < 7; i++) {
        sum += z[j];
        if (++j >= 7)
            j = 0;
    }
    return sum;
}
#ifdef RUN
int main(void) { for (int i = 0; i < 20; i++) tap(1); return 0; }
#endif
