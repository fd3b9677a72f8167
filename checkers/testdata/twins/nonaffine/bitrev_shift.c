/* Reverses an index one bit at a time. */
#ifdef DEFECT
static float x[255];
#else
static float x[256];
#endif
static unsigned rev(unsigned v, int bits) { unsigned r = 0; for (int b = 0; b < bits; b++) { r = (r << 1) | (v & 1); v >>= 1; } return r; }
int main(void)
{
    for (unsigned i = 0; i < 256; i++)
        x[rev(i, 8)] = i;
    return 0;
}
