/* Guards that admit a bad value, in public functions that nothing calls. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static int gain[8];
static uint8_t page[64];
struct queue { unsigned used; int item[4]; };
struct bank { unsigned voices; int level[8]; };
int valid(unsigned channel);
void fatal(void);
void trace(const char *what);
int32_t read_error(void);

void one_too_wide(unsigned i) { if (i <= 8) gain[i] = 0; } // want `warning: .* past the end of gain`
void exact(unsigned i) { if (i < 8) gain[i] = 0; }
void unguarded(unsigned i) { gain[i] = 0; }
void clamped(unsigned i) { if (i > 8) i = 8; gain[i] = 0; } // want `warning: .* past the end of gain`
void wrong_limit(const void *p, unsigned n) { if (n <= 128) memcpy(page, p, n); } // want `warning: .* past the end of page`
void counted_from_one(int i) { if (i >= 0 && i <= 8) gain[i - 1] = 0; } // want `warning: .* before the start of gain`
void signed_parameter(int i) { if (i < 8) gain[i] = 0; }
void terminator(const char *s, unsigned n)
{
    if (n > sizeof page)
        return;
    memcpy(page, s, n);
    page[n] = 0; // want `warning: .* past the end of page`
}

void full(struct queue *q, int x) { if (q->used <= 4) q->item[q->used++] = x; } // want `warning: .* past the end of q->item`
void sanity(struct bank *b) { if (b->voices < 1000) b->level[b->voices] = 0; }
void by_field(struct bank *b, unsigned v) { if (v < b->voices) b->level[v] = 0; }

void truncated(uint16_t id) { uint8_t slot = id; if (slot < 8) gain[id] = 0; } // want `warning: .* past the end of gain`
void truncated_both(uint16_t id) { uint8_t slot = id; if (slot < 8) gain[slot] = 0; }
int lesser(unsigned n, unsigned k) { return gain[n < k ? n : k]; }
void even(unsigned i) { if (i % 2 == 0) gain[i] = 0; }

void sum_wraps(uint32_t at, const void *p, uint32_t n) { if (at + n <= 64) memcpy(page + at, p, n); } // want `warning: .* of page`
void sum_kept(uint32_t at, const void *p, uint32_t n) { if (at <= 64 && n <= 64 - at) memcpy(page + at, p, n); }

void header_off(const uint8_t *p, uint16_t n) { if (n <= 66) memcpy(page, p + 2, n - 2); } // want `warning: .* of page`

int late(int key) { int i = 0; while (gain[i] != key && i < 8) i++; return i; } // want `warning: .* past the end of gain`
int early(int key) { int i = 0; while (i < 8 && gain[i] != key) i++; return i; }

int cell(float x) { int i = (int)x; return i < 0 || i > 7 ? 0 : gain[i + 1]; } // want `warning: .* past the end of gain`
int cell_of_tested(float x) { int i = (int)x; return x >= 7.0f || i < 0 || i > 7 ? 0 : gain[i + 1]; }

int magnitude(void) { int32_t e = read_error(), m = e < 0 ? -e : e; return m >= 8 ? 0 : gain[m]; } // want `warning: .* of gain`

/* The real guard may be one that cannot be seen. */
void asked(unsigned i) { if (i <= 8 && valid(i)) gain[i] = 0; }
void halted(unsigned i) { if (i > 8) return; if (i == 8) fatal(); gain[i] = 0; }
void logged(unsigned i) { if (i > 8) return; trace("set"); gain[i] = 0; } // want `warning: .* past the end of gain`

/* Visible callers answer for a private function. */
static void private_set(unsigned i) { for (int n = 0; n < 2; n++) if (i <= 8) gain[i] += n; }
void set_last(void) { private_set(7); }
