/* A copy that is unrolled by four and entered in the middle. */
static short from[103], to[103];

static void copy(short *d, const short *s, int count)
{
#ifdef DEFECT
    int n = (count + 5) / 4;
#else
    int n = (count + 3) / 4;
#endif
    switch (count % 4) {
    case 0: do { *d++ = *s++;
    case 3:      *d++ = *s++;
    case 2:      *d++ = *s++;
    case 1:      *d++ = *s++;
            } while (--n > 0);
    }
}

int main(void) { copy(to, from, 103); return 0; }
