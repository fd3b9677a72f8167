/* An index that bounces between the ends of a table. */
static short table[50], out[400];

int main(void)
{
    int at = 0, step = 1;
    for (int i = 0; i < 400; i++) {
        out[i] = table[at];
        at += step;
#ifdef DEFECT
        if (at == 0 || at == 50)
#else
        if (at == 0 || at == 49)
#endif
            step = -step;
    }
    return 0;
}
