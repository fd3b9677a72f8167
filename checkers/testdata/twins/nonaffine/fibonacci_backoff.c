/* Marks retry times that follow the Fibonacci numbers. */
#ifdef DEFECT
static char slots[4181];
#else
static char slots[4182];
#endif

int main(void)
{
    int a = 1, b = 1;
    for (int i = 0; i < 18; i++) {
        slots[b] = 1;
        int next = a + b;
        a = b;
        b = next;
    }
    return 0;
}
