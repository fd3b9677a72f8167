/* Strikes out the multiples of each prime from its square on. */
static char composite[500];

static void sieve(char *c, int n)
{
    for (int i = 2; i * i < n; i++)
        if (!c[i])
#ifdef DEFECT
            for (int j = i * i; j <= n; j += i)
#else
            for (int j = i * i; j < n; j += i)
#endif
                c[j] = 1;
}

int main(void) { sieve(composite, 500); return 0; }
