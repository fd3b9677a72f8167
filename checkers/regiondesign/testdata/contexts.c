static int front[8], back[8];

/* dspcheck: reads from[0..7]; writes to[0..7]; context { input: from -> front, to -> back } */
static void flip(const int *from, int *to)
{
    for (int i = 0; i < 8; i++)
        to[i] = from[7 - i];
}

int main(void)
{
    flip(front, back);
    flip(back, front); // want `error: this call of flip has from pointing into back, where the design's context has front`
    return 0;
}
