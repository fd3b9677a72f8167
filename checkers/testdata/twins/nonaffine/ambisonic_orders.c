/* Weights spherical harmonics: order l and degree m are channel l*l + l + m. */
static float channel[25], weight[6];

static void taper(float *c, const float *w, int order)
{
    for (int l = 0; l <= order; l++)
#ifdef DEFECT
        for (int m = 0; m <= 2 * l; m++)
#else
        for (int m = -l; m <= l; m++)
#endif
            c[l * l + l + m] *= w[l];
}

int main(void) { taper(channel, weight, 4); return 0; }
