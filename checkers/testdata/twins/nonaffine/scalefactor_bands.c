/* Scales a spectrum by bands whose edges come from a table. */
static const short edge[] = { 0, 4, 8, 12, 16, 22, 30, 40, 52, 66, 84, 106, 136, 192 };
static float lines[192], gain[13];

static void scale(float *x, const float *g, int bands)
{
    for (int b = 0; b < bands; b++)
#ifdef DEFECT
        for (int i = edge[b]; i <= edge[b + 1]; i++)
#else
        for (int i = edge[b]; i < edge[b + 1]; i++)
#endif
            x[i] *= g[b];
}

int main(void) { scale(lines, gain, 13); return 0; }
