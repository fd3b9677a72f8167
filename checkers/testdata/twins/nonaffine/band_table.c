/* Sums the energy of bands whose edges are in a table. */
static const unsigned char edges[] = {0, 2, 4, 6, 8, 12, 16, 20, 24, 32, 40, 48, 64, 80, 100};
#ifdef DEFECT
static float bins[199], energy[14];
#else
static float bins[200], energy[14];
#endif

static void bands(const float *x, float *e, int count, int shift)
{
    for (int b = 0; b < count; b++)
        for (int j = edges[b] << shift; j < edges[b + 1] << shift; j++)
            e[b] += x[j] * x[j];
}

int main(void) { bands(bins, energy, 14, 1); return 0; }
