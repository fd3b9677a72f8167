/* Applies triangular filters whose starts and widths are in tables. */
static const short start[6] = {1, 3, 6, 10, 16, 25}, width[6] = {4, 6, 9, 14, 20, 39};
#ifdef DEFECT
static float spectrum[64], weights[91], mel[6];
#else
static float spectrum[64], weights[92], mel[6];
#endif

int main(void)
{
    const float *w = weights;
    for (int f = 0; f < 6; f++)
        for (int i = 0; i < width[f]; i++)
            mel[f] += spectrum[start[f] + i] * *w++;
    return 0;
}
