/* Nothing unknown may feed a fault. */
#include <math.h>
#include <stdint.h>

static int a[16];
int shared;
void elsewhere(void);
void set(int *);
void look(const int *);

void never_set(void) { int i; a[i + 16] = 0; }
void never_set_element(void) { int v[2]; v[0] = 1; if (v[1]) a[16] = 0; }
void changed_by_callee(void) { int i = 16; set(&i); a[i] = 0; }
void only_read_by_callee(void) { int i = 16; look(&i); a[i] = 0; } // want error bounds a 64
void global_changed(void) { shared = 16; elsewhere(); a[shared] = 0; }
void global_kept(void) { shared = 16; a[shared] = 0; } // want error bounds a 64
void local_kept(void) { int i = 16; elsewhere(); a[i] = 0; } // want error bounds a 64
void assembly(void) { int i = 16; __asm__("" : "+r"(i)); a[i] = 0; }
void library_result(float x) { if (sinf(x) > 2) a[16] = 0; }
void either_arm(float x) { int i = 16; if (sinf(x) < 2) i = 0; a[i] = 0; }
void past_unknown_branch(float x) { if (sinf(x) > 0) a[0] = 1; a[16] = 0; } // want error bounds a 64
void address_bits(void) { if ((uintptr_t)a & 1) a[16] = 0; }
void overflowed(void) { int i = 0x7fffffff; for (int k = 0; k < 2; k++) i += k; a[i] = 0; }

void stray_value(void)
{
    int i = a[16]; // want error bounds a 64
    a[i + 16] = 0;
}

__attribute__((weak)) int replaceable(void) { return 16; }
void weak_result(void) { a[replaceable()] = 0; }
