/* A parameter that no design names is the callers' business, unless any value will do. */
#include <stdlib.h>
#include <string.h>

static int a[16];
int limit;
struct node { struct node *next; int count; };

void index_parameter(int i) { a[i] = 0; }
void length_parameter(int n) { for (int i = 0; i < n; i++) a[i] = 0; }
void offset_parameter(int i) { a[i + 20] = 0; }
void length_global(void) { for (int i = 0; i < limit; i++) a[i] = 0; }
void length_field(struct node *s) { for (int i = 0; i < s->count; i++) a[i] = 0; }
void length_list(struct node *s) { for (int i = 0; s; s = s->next) a[i++] = 0; }
void length_fill(size_t n) { memset(a, 0, n); }
void plain_pointer(int *p) { p[1000] = p[-1000]; }
void mode(int m) { if (m == 7) a[16] = 0; } // want error bounds a 64.*m=7
void first_iteration(int n) { for (int i = 0; i < n; i++) a[i + 16] = 0; } // want error bounds a 64

int any_length(int n)
{
    int v[n];
    for (int i = 0; i <= n; i++)
        v[i] = i; // want error bounds v
    return v[0];
}

int right_length(int n)
{
    int v[n];
    for (int i = 0; i < n; i++)
        v[i] = i;
    return v[0];
}

int short_lengths_only(int n)
{
    int v[n];
    v[7] = 0;
    return v[7];
}

int two_lengths(int n, int m)
{
    int v[n];
    for (int i = 0; i < m; i++)
        v[i] = i;
    return v[0];
}

int *bytes_for_elements(int n)
{
    int *p = malloc(n);
    for (int i = 0; p && i < n; i++)
        p[i] = 0; // want error bounds alloc1
    return p;
}

void callers_range(const int *p, const int *end) { for (int i = 0; p != end; p++) a[i++] = *p; }
void callers_end(const int *end) { for (int *p = a; p != end; p++) *p = 0; }
void whole_blocks(int n) { int v[n]; for (int i = 0; i < n; i += 160) for (int j = 0; j < 160; j++) v[i + j] = 0; }
void some_remainders(int n) { int v[n]; if (n % 7 != 5) v[n / 7 * 7 + 4] = 0; }
void long_lengths_only(int n) { int v[n]; for (int i = 0; i < 20000; i++) v[i] = 0; }
void related_lengths(int n, int kept) { int v[n]; for (int i = kept; i < n; i++) v[kept - 1] = 0; }
void any_two_lengths(int n, int m) { int v[n + m]; v[n + m] = 0; } // want error bounds v
