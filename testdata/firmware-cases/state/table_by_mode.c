/* A setter picks a table and its length together. */
static const short narrow[4] = {1}, wide[9] = {1};
static const short *taps = narrow;
static int length = 4;
void filter_select(int sharp)
{
    taps = sharp ? wide : narrow;
#ifdef DEFECT
    length = sharp >= 0 ? 9 : 4;
#else
    length = sharp != 0 ? 9 : 4;
#endif
}
int filter_gain(void)
{
    int sum = 0;
    for (int i = 0; i < length; i++)
        sum += taps[i];
    return sum;
}
#ifdef RUN
int main(void) { filter_select(0); filter_gain(); return 0; }
#endif
