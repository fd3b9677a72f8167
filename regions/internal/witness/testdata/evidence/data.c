/* Data steers branches freely, but is an index only where the code admits the value. */
#include <stdint.h>

static int a[16];
extern volatile uint8_t port;
extern volatile int level;
int receive(void);

void raw_index(void) { a[port] = 0; }
void raw_result(void) { a[receive()] = 0; }
void raw_element(const uint8_t *p) { a[p[0]] = 0; }
void raw_length(void) { int n = port; for (int i = 0; i < n; i++) a[i] = 0; }
void wide_mask(void) { a[port & 31] = 0; } // want warning bounds a .*data port
void tight_mask(void) { a[port & 15] = 0; }
void wide_shift(void) { a[port >> 3] = 0; } // want warning bounds a
void tight_shift(void) { a[port >> 4] = 0; }
void wide_modulo(void) { a[port % 17] = 0; } // want warning bounds a 64
void tight_modulo(void) { a[port % 16] = 0; }
void loose_guard(void) { unsigned i = port; if (i > 16) return; a[i] = 0; } // want warning bounds a 64.*port=16
void tight_guard(void) { unsigned i = port; if (i >= 16) return; a[i] = 0; }
void loose_clamp(void) { unsigned i = port; if (i > 16) i = 16; a[i] = 0; } // want warning bounds a 64
void tight_clamp(void) { unsigned i = port; if (i > 15) i = 15; a[i] = 0; }
void loose_length(void) { int n = port; if (n > 17) return; for (int i = 0; i < n; i++) a[i] = 0; } // want warning bounds a 64
void unrelated_guard(void) { int i = receive(); if (i == 3) return; a[i] = 0; }

void steered(void) { if (level == 12345) a[16] = 0; } // want warning bounds a 64.*level=12345
void impossible_value(void) { if (port > 255) a[16] = 0; }
void contradictory(void) { int v = level; if (v > 5 && v < 3) a[16] = 0; }
void correlated(void) { int v = level, k = v ? 16 : 0; if (!v) a[k] = 0; }
void rejoined(void) { if (level) a[0] = 1; a[16] = 0; } // want error bounds a 64
void after_wait(void) { while (!(port & 0x80)) {} a[16] = 0; } // want error bounds a 64

void counted_events(void)
{
    int k = 0;
    for (int i = 0; i < 17; i++)
        if (level > 100)
            a[k++] = i; // want warning bounds a 64
}

void few_events(void)
{
    int k = 0;
    for (int i = 0; i < 16; i++)
        if (level > 100)
            a[k++] = i;
}

void same_element(const int *p) { if (p[0] > 0 && p[0] < 0) a[16] = 0; }
void callers_string(const char *s) { for (int i = 0; s[i]; i++) a[i] = s[i]; }

void signed_shift(const int16_t *p) { a[*p >> 11] = 0; }
void signed_modulo(const int *p) { a[*p % 16] = 0; }
void bit_field(volatile struct { unsigned k : 5; } *p) { a[p->k] = 0; }

static const int steps[] = { 1, 5, 9, 100 };
int threshold(void) { int v = receive(), i = 0; while (steps[i] < v) i++; return i; }
void unbounded_line(void) { for (int i = 0; receive() != '\n'; i++) a[i] = 0; } // want warning bounds a 64
void set_bits(void) { int *p = a; for (unsigned v = receive(); v; v &= v - 1) *p++ = 0; }
void fresh_each_time(void) { int *p = a; for (int c = receive(); c; c = receive()) *p++ = c; } // want warning bounds a 64

struct device { volatile uint32_t status; };
void register_field(struct device *d) { a[(d->status & 0x1f000000) >> 24] = 0; }
void register_masked(struct device *d) { a[d->status & 31] = 0; } // want warning bounds a

void few_digits(void) { char text[9], *p = text; unsigned v = level; do *p++ = v % 10; while (v /= 10); } // want warning bounds text 9
void all_digits(void) { char text[10], *p = text; for (unsigned v = level; v; v /= 10) *p++ = v % 10; }
void loose_cursor(void) { for (unsigned i = port; i <= 16; i++) a[i] = 0; } // want warning bounds a 64
void tight_cursor(void) { for (unsigned i = port; i < 16; i++) a[i] = 0; }
void two_loose(void) { unsigned x = port, y = level; if (x <= 4 && y < 4) a[4 * y + x] = 0; } // want warning bounds a 64
void two_tight(void) { unsigned x = port, y = level; if (x < 4 && y < 4) a[4 * y + x] = 0; }
void one_unguarded(void) { unsigned x = port, y = level; if (y < 4) a[4 * y + x] = 0; }

int bisect(void)
{
    int v = level, lo = 0, hi = 16;
    for (int i = 0; i < 16; i++)
        a[i] = 10 * i;
    while (lo <= hi) {
        int mid = (lo + hi) / 2;
        if (a[mid] < v) // want warning bounds a 64
            lo = mid + 1;
        else
            hi = mid - 1;
    }
    return lo;
}

static const uint8_t slots[8] = { 1, 2, 3, 4, 5, 16, 6, 7 };
void table_entry(void) { a[slots[port & 7]] = 0; } // want warning bounds a 64.*port=5
void table_entry_unreachable(void) { a[slots[port & 3]] = 0; }

#define FRAME(limit) \
    for (unsigned t = 0, length = 0, got = 0; t < 100; t++) { \
        uint8_t b = port; \
        if (got != length) \
            a[got++] = b; \
        else if (b > 0 && b <= limit) \
            length = b, got = 0; \
    }
void loose_frame(void) { FRAME(17) } // want warning bounds a 64
void tight_frame(void) { FRAME(16) }
