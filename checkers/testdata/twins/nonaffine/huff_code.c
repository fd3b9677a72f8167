/* Walks down a complete binary tree. */
static volatile int pin = 1;
#ifdef DEFECT
static char tree[63];
#else
static char tree[64];
#endif
int main(void)
{
    int node = 1;
    for (int depth = 0; depth < 5; depth++)
        node = 2 * node + (pin != 0);
    return tree[node];
}
