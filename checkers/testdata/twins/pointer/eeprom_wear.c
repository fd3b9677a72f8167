/* Searches slots in a circle from the last one used. */
static volatile int taken = 1;
static unsigned char slots[12][8];

static int find(int last)
{
    int i = last;
    do {
#ifdef DEFECT
        i = (i + 1) % 13;
#else
        i = (i + 1) % 12;
#endif
        if (!taken || slots[i][7])
            return i;
    } while (i != last);
    return -1;
}

int main(void) { return find(5) == 99; }
