/* Indices from calls, tables and variables. */
#include <stdint.h>

int g[10];
int sensor(void);

static int ten(void) { return 10; }
int minus_one(void) { return -1; }
static int twice(int x) { return 2 * x; }
static void get(int *out) { *out = 10; }
static int *buffer(void) { return g; }
static int find(int key) { for (int i = 0; i < 10; i++) if (g[i] == key) return i; return -1; }
static void put(int *p, int i) { p[i] = 0; }
static void set(int i) { g[i] = 0; }

void from_call(void) { g[ten()] = 0; } // want `error: .* past the end of g`
void from_call_ok(void) { g[ten() - 1] = 0; }
void from_call_under(void) { g[minus_one()] = 0; } // want `error: .* before the start of g`
void from_argument(void) { g[twice(5)] = 0; } // want `error: .* past the end of g`
void from_argument_ok(void) { g[twice(4)] = 0; }
void from_output(void) { int i = 0; get(&i); g[i] = 0; } // want `error: .* past the end of g`
void base_from_call(void) { buffer()[10] = 0; } // want `error: .* past the end of g`
void from_pointer_call(void) { int (*f)(void) = ten; g[f()] = 0; } // want `error: .* past the end of g`
void not_found(void) { g[find(7)] = 0; } // want `warning: .* before the start of g`
void not_found_ok(void) { int i = find(7); if (i >= 0) g[i] = 0; }
void into_call(void) { put(g, 10); } // want `error: .* past the end of g`
void into_call_ok(void) { put(g, 9); set(0); }
void into_call_under(void) { set(-1); } // want `error: .* before the start of g`

static const uint8_t order[4] = {0, 9, 10, 3};
static uint8_t never_written[2] = {1, 10};
static const struct { int slot; } routes[2] = {{1}, {12}};
void from_table(void) { g[order[2]] = 0; } // want `error: .* past the end of g`
void from_table_ok(void) { g[order[1]] = 0; }
void from_table_loop(void) { for (int i = 0; i < 4; i++) g[order[i]] = 0; } // want `error: .* past the end of g`
void from_table_loop_ok(void) { for (int i = 0; i < 2; i++) g[order[i]] = 0; }
void from_table_masked(void) { g[order[sensor() & 3]] = 0; } // want `warning: .* past the end of g`
void from_local_table(void) { int t[3] = {1, 2, 10}; g[t[2]] = 0; } // want `error: .* past the end of g`
void from_plain_table(void) { g[never_written[1]] = 0; } // want `error: .* past the end of g`
static const int crowded[3] = {1, 2, 10, 4, [0] = 9};
void from_crowded_table(void) { g[crowded[crowded[0] - 7]] = 0; } // want `error: .* past the end of g`
void from_records(void) { g[routes[1].slot] = 0; } // want `error: .* past the end of g`

int cursor;
static int limit = 10;
void from_variable(void) { int i = 4, j = i * 2 + 2; g[j] = 0; } // want `error: .* past the end of g`
void from_global(void) { cursor = 10; g[cursor] = 0; } // want `error: .* past the end of g`
void from_global_ok(void) { g[cursor] = 0; }
void from_static(void) { g[limit] = 0; } // want `error: .* past the end of g`
void from_union(void) { union { int a, b; } u; u.a = 10; g[u.b] = 0; } // want `error: .* past the end of g`
void from_float(void) { float f = 10.5f; g[(int)f] = 0; } // want `error: .* past the end of g`
void from_branch(void) { int i = 0; if (sensor()) i = 10; g[i] = 0; } // want `warning: .* past the end of g`
void from_branch_ok(void) { int c = sensor(), i = 0; if (c) i = 10; if (!c) g[i] = 0; }
void from_switch(int c) { switch (c) { case 10: g[c] = 0; } } // want `error: .* past the end of g`
void from_test(int i) { if (i == 10) g[i] = 0; } // want `error: .* past the end of g`
void from_inverted_test(int i) { if (i >= 10) g[i] = 0; } // want `error: .* past the end of g`
void after_loop(void) { int i; for (i = 0; i < 10; i++) g[i] = 0; g[i] = 1; } // want `error: .* past the end of g`
void down(void) { for (int i = 9; i >= 0; i--) g[i - 1] = 0; } // want `error: .* before the start of g`
void signed_byte(void) { int8_t c = (int8_t)200; g[c] = 0; } // want `error: .* before the start of g`
void loose_guard(void) { unsigned i = sensor(); if (i <= 10) g[i] = 0; } // want `warning: .* past the end of g`
void guard_ok(void) { unsigned i = sensor(); if (i < 10) g[i] = 0; }
void loose_mask(void) { g[sensor() & 15] = 0; } // want `warning: .* past the end of g`
void mask_ok(void) { g[sensor() & 7] = 0; }
void from_test_under(int i) { if (i < 0) g[i] = 0; } // want `error: .* before the start of g`
void from_test_ok(int i) { if (i == 9) g[i] = 0; }

/* Some values of these parameters are fine, so the rest are the callers' business. */
void left_to_callers(unsigned i) { if (i > 10) return; g[i] = 0; }
void caller(void) { left_to_callers(10); } // want `error: .* past the end of g`
