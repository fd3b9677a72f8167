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
static const int *volatile seen;
void const_cast_away(void) { int i = 16; seen = &i; set((int *)seen); a[i] = 0; }
void constant_kept(void) { static const int k[] = { 16 }; look(k); a[k[0]] = 0; } // want error bounds a 64
void global_changed(void) { shared = 16; elsewhere(); a[shared] = 0; }
void global_kept(void) { shared = 16; a[shared] = 0; } // want error bounds a 64
void local_kept(void) { int i = 16; elsewhere(); a[i] = 0; } // want error bounds a 64
void assembly(void) { int i = 16; __asm__("lsr %0, #1" : "+r"(i)); a[i] = 0; }
void library_result(float x) { if (sinf(x) > 2) a[16] = 0; }
void either_arm(float x) { int i = 16; if (sinf(x) < 2) i = 0; a[i] = 0; }
void past_unknown_branch(float x) { if (sinf(x) > 0) a[0] = 1; a[16] = 0; } // want error bounds a 64
void address_bits(void) { if ((uintptr_t)a & 1) a[16] = 0; }
void if_aligned(void) { if ((uintptr_t)a % 8 == 0) a[16] = 0; } // want warning bounds a 64
void if_aligned_signed(void) { if ((long)(a + 1) % 8 == 4) a[16] = 0; } // want warning bounds a 64
void to_boundary(void) { a[15 + (-(uintptr_t)(a + 1) & 7) / 4] = 0; } // want warning bounds a 64
void rounded_up(void) { *(int *)(((uintptr_t)(a + 15) + 7) & ~(uintptr_t)7) = 0; } // want warning bounds a 64
void rounded_down(void) { *(int *)((uintptr_t)(a + 15) & ~(uintptr_t)7) = 0; }
void page_bits(void) { if (((uintptr_t)a & 0xfff) == 0) a[16] = 0; }
void overflowed(void) { int i = 0x7fffffff; for (int k = 0; k < 2; k++) i += k; a[i] = 0; }

void stray_value(void)
{
    int i = a[16]; // want error bounds a 64
    a[i + 16] = 0;
}

__attribute__((weak)) int replaceable(void) { return 16; }
void weak_result(void) { a[replaceable()] = 0; }

/* A handler may never return, though it is not declared so. */
extern volatile uint8_t port;
static void handler(void) { for (int i = 0; i < 3; i++) elsewhere(); }
void handled_data(void) { unsigned i = port & 31; if (i >= 16) elsewhere(); a[i] = 0; }
void handled_counter(void) { for (int i = 0; i < 20; i++) { if (i < 0 || i >= 16) handler(); a[i] = 0; } }
void handled_length(void) { int n = port & 31; if (n > 16) elsewhere(); for (int i = 0; i < n; i++) a[i] = 0; }
void handled_by_breakpoint(void) { for (int i = 0; i < 20; i++) { if (i == 16) __asm__("bkpt"); a[i] = 0; } }
void handled_too_late(void) { for (int i = 0; i < 20; i++) { if (i > 16) elsewhere(); a[i] = 0; } } // want error bounds a 64
void called_early(void) { for (int i = 0; i < 20; i++) { if (i < 4) elsewhere(); a[i] = 0; } } // want error bounds a 64
void called_regularly(void) { for (int i = 0; i < 20; i++) { if (i % 8 == 0) elsewhere(); a[i] = 0; } } // want error bounds a 64
void called_for_another_reason(void) { shared = 9; if (shared > 8) elsewhere(); a[16] = 0; } // want error bounds a 64

/* What ends a wait may have changed memory. */
static volatile int done, queued;
static int received;
void on_interrupt(void) { done = 1; received = 0; queued = 0; }
void after_interrupt(void) { received = 16; done = 0; while (!done) {} a[received] = 0; }
void drained(void) { queued = 0; for (int i = 0; i < 99; i++) { while (queued >= 16) {} a[queued++] = 0; } }
void not_drained(void) { queued = 0; for (int i = 0; i < 99; i++) a[queued++] = 0; } // want warning bounds a 64

#define DMA (*(volatile uint32_t *)0x40000000)
void after_transfer(void) { uint8_t in[4] = { 0 }; DMA = (uint32_t)in; while (DMA & 1) {} a[in[0] - 1] = 0; }
