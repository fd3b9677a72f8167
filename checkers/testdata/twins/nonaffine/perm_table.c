/* Scatters through a table that is computed first. */
static int order[10], data[10];
int main(void)
{
#ifdef DEFECT
    for (int i = 0; i < 10; i++) order[i] = 10 - i;
#else
    for (int i = 0; i < 10; i++) order[i] = 9 - i;
#endif
    for (int i = 0; i < 10; i++) data[order[i]] = i;
    return 0;
}
