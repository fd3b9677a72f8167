/* A four-way merge sort with the pointer interfaces of Rugina and Rinard,
   "Design-Driven Compilation". */
#include <stdio.h>
#include <stdlib.h>

/* dspcheck: context { input, output: a -> main:alloc1, a_end -> main:alloc1,
                       b -> main:alloc1, b_end -> main:alloc1, out -> main:alloc2 }
             context { input, output: a -> main:alloc2, a_end -> main:alloc2,
                       b -> main:alloc2, b_end -> main:alloc2, out -> main:alloc1 } */
void merge(int *a, int *a_end, int *b, int *b_end, int *out)
{
    while (a < a_end && b < b_end)
        *out++ = *a < *b ? *a++ : *b++;
    while (a < a_end)
        *out++ = *a++;
    while (b < b_end)
        *out++ = *b++;
}

/* dspcheck: context { input, output: first -> main:alloc1, end -> main:alloc1 } */
void insert_all(int *first, int *end)
{
    for (int *next = first + 1; next < end; next++) {
        int held = *next, *hole = next;
        for (; hole > first && held < hole[-1]; hole--)
            *hole = hole[-1];
        *hole = held;
    }
}

/* dspcheck: context { input: v -> main:alloc1, spare -> main:alloc2;
                       output: result -> main:alloc1 } */
int *sort(int *v, int *spare, int n)
{
    int q = n / 4;
    if (n < 16) {
        insert_all(v, v + n);
        return v;
    }
    sort(v, spare, q);
    sort(v + q, spare + q, q);
    sort(v + 2 * q, spare + 2 * q, q);
    sort(v + 3 * q, spare + 3 * q, n - 3 * q);
    merge(v, v + q, v + q, v + 2 * q, spare);
    merge(v + 2 * q, v + 3 * q, v + 3 * q, v + n, spare + 2 * q);
    merge(spare, spare + 2 * q, spare + 2 * q, spare + n, v);
    return v;
}

int main(void)
{
    int n;
    if (scanf("%d", &n) == 1 && n > 0) {
        int *data = calloc(n, sizeof(int));
        int *scratch = malloc(n * sizeof(int));
        sort(data, scratch, n);
    }
}
