/* The first permutation of an OFDM interleaver. */
static unsigned char coded[192], sent[192];

static void interleave(const unsigned char *in, unsigned char *out, int bits)
{
    for (int k = 0; k < bits; k++)
#ifdef DEFECT
        out[bits / 16 * (k % 16) + k / 12] = in[k];
#else
        out[bits / 16 * (k % 16) + k / 16] = in[k];
#endif
}

int main(void) { interleave(coded, sent, 192); return 0; }
