/* The sizes of allocated blocks. */
#include <alloca.h>
#include <stdlib.h>
#include <string.h>

struct item { int key; int values[4]; };
struct packet { int n; char data[]; };
static void *obtain(size_t n) { void *p = malloc(n); if (!p) abort(); return p; }

int *at_end(void) { int *p = malloc(4 * sizeof *p); if (p) p[4] = 0; return p; } // want `error: .* past the end`
int *at_end_ok(void) { int *p = malloc(4 * sizeof *p); if (p) p[3] = 0; return p; }
int *under(void) { int *p = malloc(16); if (p) p[-1] = 0; return p; } // want `error: .* before the start`
int *bytes_for_elements(void) { int *p = malloc(10); for (int i = 0; i < 10; i++) p[i] = 0; return p; } // want `error: .* past the end`
int *cleared(void) { int *p = calloc(4, sizeof *p); p[4] = 1; return p; } // want `error: .* past the end`
int *cleared_ok(void) { int *p = calloc(4, sizeof *p); p[3 + p[0]] = 1; return p; }
int *shrunk(void) { int *p = malloc(40); p = realloc(p, 8); p[2] = 0; return p; } // want `error: .* past the end`
int *grown_ok(void) { int *p = malloc(8); p = realloc(p, 40); p[9] = 0; return p; }
int *aligned(void) { int *p = aligned_alloc(16, 16); p[4] = 0; return p; } // want `error: .* past the end`
int *wrapped(void) { int *p = obtain(16); p[4] = 0; return p; } // want `error: .* past the end`
int *wrapped_ok(void) { int *p = obtain(16), *q = obtain(4); p[3] = *q = 0; return p; }
void on_stack(void) { char *p = alloca(8); p[8] = 0; } // want `error: .* past the end`
void *size_of_pointer(void) { struct item *p = malloc(sizeof p); p->values[1] = 0; return p; } // want `error: .* past the end`
void *size_of_pointee_ok(void) { struct item *p = malloc(sizeof *p); p->values[3] = 0; return p; }
void *flexible(void) { struct packet *p = malloc(sizeof *p + 4); p->data[4] = 0; return p; } // want `error: .* past the end`
void *flexible_ok(void) { struct packet *p = malloc(sizeof *p + 4); p->data[3] = 0; return p; }
void *rows(void) { int **t = malloc(2 * sizeof *t); t[0] = malloc(8); t[1] = malloc(4); t[1][1] = 0; return t; } // want `error: .* past the end`

char *symbolic(size_t n) { char *p = malloc(n); p[n] = 0; return p; } // want `error: .* past the end`
char *symbolic_ok(size_t n) { char *p = malloc(n + 1); p[n] = 0; return p; }
int *symbolic_loop(int n) { int *p = calloc(n, sizeof *p); for (int i = 0; i <= n; i++) p[i] = i; return p; } // want `error: .* past the end`
int *symbolic_bytes(int n) { int *p = malloc(n); for (int i = 0; i < n; i++) p[i] = i; return p; } // want `error: .* past the end`
int *symbolic_loop_ok(int n) { int *p = calloc(n, sizeof *p); for (int i = 0; i < n; i++) p[i] = i; return p; }
void variable_length(int n) { int a[n]; a[n] = 0; } // want `error: .* past the end of a`
char *no_terminator(const char *s) { char *p = malloc(strlen(s)); strcpy(p, s); return p; } // want `: .* past the end`
char *terminator_ok(const char *s) { char *p = malloc(strlen(s) + 1); strcpy(p, s); return p; }
char duplicate(void) { char *p = strdup("abc"); return p[4]; } // want `error: .* past the end`
char duplicate_ok(void) { char *p = strdup("abc"); return p[3]; }
