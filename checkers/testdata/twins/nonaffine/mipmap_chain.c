/* Clears each level of a texture pyramid, stored one after the other. */
#ifdef DEFECT
static unsigned char texels[32 * 32 * 4 / 3 - 1];
#else
static unsigned char texels[32 * 32 * 4 / 3];
#endif

static void clear_levels(unsigned char *t, int side)
{
    int base = 0;
    for (; side > 0; side >>= 1) {
        for (int i = 0; i < side * side; i++)
            t[base + i] = 0;
        base += side * side;
    }
}

int main(void) { clear_levels(texels, 32); return 0; }
