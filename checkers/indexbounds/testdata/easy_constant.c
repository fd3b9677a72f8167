/* Constant indices through aliases, casts, members and several dimensions. */
#include <stdint.h>

int g[10];
extern volatile int mode;
struct frame { uint8_t head; uint8_t body[8]; uint16_t crc; };
struct node { int id; struct frame frames[2]; int tail; };
union word { uint8_t bytes[4]; uint64_t wide; };
typedef int row[3];
enum { FIRST, SECOND, COUNT };

void direct(void) { g[10] = 0; } // want `error: .* past the end of g`
void direct_ok(void) { g[9] = 0; }
void under(void) { g[-1] = 0; } // want `error: .* before the start of g`
void swapped(void) { 10[g] = 0; } // want `error: .* past the end of g`
void by_enum(void) { int a[COUNT]; a[COUNT] = 0; } // want `error: .* past the end of a`
void by_sizeof(void) { g[sizeof g - 1] = 0; } // want `error: .* past the end of g`
void by_sizeof_ok(void) { g[sizeof g / sizeof *g - 1] = 0; }
int unused_value(void) { int a[2] = {1, 2}; int x = a[2]; (void)x; return 0; } // want `error: .* past the end of a`
int *end_ok(void) { return &g[10]; }
int unevaluated_ok(void) { return sizeof g[10]; }

void alias(void) { int *p = g, *q = p + 4; q[6] = 0; } // want `error: .* past the end of g`
void alias_ok(void) { int *p = g, *q = p + 4; q[5] = q[-4]; }
void alias_under(void) { int *p = &g[2]; *(p - 3) = 0; } // want `error: .* before the start of g`
void alias_twice(void) { int *p = g, **pp = &p; (*pp)[10] = 0; } // want `error: .* past the end of g`
void alias_twice_ok(void) { int a[2], *p = a, **pp = &p; *pp = g; p[9] = 0; }
void alias_in_struct(void) { struct { int *p; } s = {g}; s.p[10] = 0; } // want `error: .* past the end of g`
void alias_in_array(void) { int a[2], *t[2] = {g, a}; t[1][2] = 0; } // want `error: .* past the end of a`
void alias_in_array_ok(void) { int a[2], *t[2] = {g, a}; t[0][2] = 0; }
void alias_by_choice(void) { int a[2], *p = mode ? g : a; p[5] = 0; } // want `warning: .* past the end of a`
void alias_by_choice_ok(int c) { int a[2], *p = c ? g : a; p[c ? 5 : 1] = 0; }
static int *const fixed = g + 5;
void alias_constant(void) { fixed[5] = 0; } // want `error: .* past the end of g`
static int *never_set = g;
void alias_static(void) { never_set[10] = 0; } // want `error: .* past the end of g`
void scalar(void) { int x, *p = &x; p[1] = 0; } // want `error: .* past the end of x`
char literal(void) { const char *s = "abc"; return s[4]; } // want `error: .* past the end`
char literal_ok(void) { const char *s = "abc"; return s[3]; }
int compound(void) { int *p = (int[]){1, 2, 3}; return p[3]; } // want `error: .* past the end`

void narrower(void) { ((uint8_t *)g)[40] = 0; } // want `error: .* past the end of g`
void narrower_ok(void) { ((uint8_t *)g)[39] = 0; }
void wider(void) { uint8_t b[10]; ((uint32_t *)b)[2] = 0; } // want `error: .* past the end of b`
void wider_ok(void) { uint8_t b[12]; ((uint32_t *)b)[2] = 0; }
void wider_scalar(void) { uint16_t x; *(uint32_t *)&x = 0; } // want `error: .* past the end of x`
void through_void(void) { void *v = g; ((int16_t *)v)[20] = 0; } // want `error: .* past the end of g`
void through_integer(void) { uintptr_t u = (uintptr_t)g; *(int *)(u + 40) = 0; } // want `error: .* past the end of g`
void through_integer_ok(void) { uintptr_t u = (uintptr_t)g; *(int *)(u + 36) = 0; }

void small_buffer(void) { uint8_t b[8]; ((struct frame *)b)->crc = 0; } // want `error: .* past the end of b`
void small_buffer_member(void) { uint8_t b[8]; ((struct frame *)b)->body[7] = 0; } // want `error: .* past the end of b`
void small_buffer_whole(struct frame *f) { uint8_t b[8]; *(struct frame *)b = *f; } // want `error: .* past the end of b`
void small_buffer_ok(void) { uint8_t b[12]; ((struct frame *)b)->crc = 0; }
void small_buffer_head_ok(void) { uint8_t b[4]; ((struct frame *)b)->body[2] = 0; }

void member(void) { struct frame f; f.body[8] = 0; } // want `error: .* past the end of .*body`
void member_given(struct frame *f) { f->body[8] = 0; } // want `error: .* past the end of .*body`
void member_under(struct frame *f) { f->body[-1] = 0; } // want `error: .* before the start of .*body`
void member_alias(struct frame *f) { uint8_t *p = f->body; p[8] = 0; } // want `error: .* past the end of .*body`
void member_ok(struct frame *f) { f->body[7] = ((uint8_t *)f)[11]; }
void nested(struct node *n) { n->frames[2].head = 0; } // want `error: .* past the end of .*frames`
void nested_inner(struct node *n) { n->frames[0].body[8] = 0; } // want `error: .* past the end of .*body`
void nested_ok(struct node *n) { n->frames[1].body[7] = 0; }
void of_union(void) { union word w; w.bytes[8] = 0; } // want `error: .* past the end of w`
struct last { int n; int v[4]; };
void trailing(void) { struct last s; s.v[4] = 0; } // want `error: .* past the end of s`
void trailing_given(struct last *s) { s->v[4] = 0; } // want `error: .* past the end of .*v`
struct flexible { int n; int v[1]; };
void flexible_ok(struct flexible *s) { s->v[4] = 0; }

int m[2][3], cube[2][3][4];
void rows(void) { m[2][0] = 0; } // want `error: .* past the end of m`
void columns(void) { m[1][3] = 0; } // want `error: .* past the end of m`
void column_of_first_row(void) { m[0][3] = 0; } // want `error: .* past the end of m`
void column_under(void) { m[1][-1] = 0; } // want `error: .* before the start of m`
void transposed(void) { for (int i = 0; i < 3; i++) m[i][1] = 0; } // want `error: .* past the end of m`
void planes(void) { cube[1][3][0] = 0; } // want `error: .* past the end of cube`
void middle(void) { cube[0][3][0] = 0; } // want `error: .* past the end of cube`
void corners_ok(void) { m[1][2] = cube[1][2][3]; }
void row_pointer(void) { row *r = m; r[2][0] = 0; } // want `error: .* past the end of m`
void flat(void) { int *p = m[0]; p[6] = 0; } // want `error: .* past the end of m`
void flat_ok(void) { int *p = &m[0][0]; p[5] = 0; }
void flat_walk_ok(void) { int *p = m[0]; for (int i = 0; i < 6; i++) *p++ = 0; }
void flat_index_ok(void) { for (int i = 0; i < 6; i++) m[0][i] = 0; }
