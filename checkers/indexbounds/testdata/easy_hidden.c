/* Constants that are outside, behind tests that no run can decide. */
#include <math.h>
#include <string.h>

int a[4];
struct pair { int v[2]; int n; };
void receive(int *);

static int received(void) { int k; receive(&k); return k; }

void after_math(float x) { if (sinf(x) > 0.5f) a[4] = 0; } // want `warning: .* past the end of a`
void after_comparison(const char *s) { if (strcmp(s, "go") == 0) a[-1] = 0; } // want `warning: .* before the start of a`
void after_output(void) { if (received()) a[4] = 0; } // want `warning: .* past the end of a`
void after_return(void) { if (received()) return; memset(a, 0, 17); } // want `warning: .* past the end of a`
void in_loop(struct pair *p) { receive(&p->n); for (int i = 0; i < p->n; i++) p->v[2] = 0; } // want `warning: .* past the end of .*v`
void whole_loop(void) { if (received()) for (int i = 0; i <= 4; i++) a[i] = 0; } // want `warning: .* past the end of a`
void whole_loop_ok(void) { if (received()) for (int i = 0; i < 4; i++) a[i] = 0; }
void for_ever(void) { for (;;) if (received()) for (int i = 3; i >= 0; i--) a[i - 1] = 0; } // want `warning: .* before the start of a`

void some_iterations(void) { for (int i = 0; i < 8; i++) if (received()) a[i] = 0; } // want `warning: .* past the end of a`
void early_end(void) { for (int i = 0; i < 8; i++) { if (received()) break; a[i] = 0; } }
void handled(void) { if (received()) for (int i = 0; i < 8; i++) { if (i == 4) receive(0); a[i] = 0; } }
void outside_length(void) { int n = received(); for (int i = 0; i < n; i++) a[i] = 0; }
void contradiction(void) { int k = received(); if (k > 5 && k < 3) a[4] = 0; }
void assembly(void) { int k; __asm__("mrs %0, ipsr" : "=r"(k)); if (k) a[4] = 0; } // want `warning: .* past the end of a`

void dead(void)
{
    int t[40];
    for (int i = 0; i < 40; i++)
        t[i] = i * i % 7;
    if (t[30] == 6)
        a[4] = 0;
}

static void shift(int mode, int depth)
{
    if (depth > 0)
        shift(mode, depth - 1);
    if (mode == 3)
        for (unsigned i = 3; i >= 0; i--)
            a[i] = a[i - 1]; // want `warning: .* reads .* of a`
}

void shift_received(void) { shift(received(), 1); }
