/* Descends an implicit binary tree, one received bit per level. */
static volatile unsigned line = 1;
#ifdef DEFECT
static unsigned char prob[255];
#else
static unsigned char prob[256];
#endif

static unsigned symbol(unsigned char *p, int levels)
{
    unsigned node = 1;
    for (int i = 0; i < levels; i++) {
        p[node]++;
        node = 2 * node + (line & 1);
    }
    return node - (1u << levels);
}

int main(void) { return symbol(prob, 8) > 255; }
