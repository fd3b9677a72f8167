/* The values that a design allows are evidence, and no others. */
#include <stdint.h>
#include <string.h>

static int a[16], b[16];
struct filter { int taps; int *state; };

/* dspcheck: writes p[0..n-1] */
void inclusive(int *p, int n) { for (int i = 0; i <= n; i++) p[i] = 0; } // want error design p\[0..n-1\]

/* dspcheck: reads p[0..n-1] */
void written(int *p, int n) { if (n > 0) p[0] = 0; } // want error read-only

/* dspcheck: writes p[0..n-1] */
void odd_length(int *p, int n) { for (int i = 0; i < n; i += 2) p[i + 1] = 0; } // want error design

/* dspcheck: writes p[0..n-1]; requires n % 2 == 0 */
void even_length(int *p, int n) { for (int i = 0; i < n; i += 2) p[i + 1] = 0; }

/* dspcheck: requires 0 <= i && i <= 16 */
void loose_requires(int i) { a[i] = 0; } // want error bounds a 64.*i=16

/* dspcheck: requires 0 <= i && i < 16 */
void tight_requires(int i) { a[i] = 0; }

/* dspcheck: writes p[0..n-1]; requires n >= 1000 && n % 64 == 0 */
void large(int *p, int n) { p[n] = 0; } // want error design

/* dspcheck: writes s->state[0..s->taps-1]; requires s->taps >= 1 */
void field(struct filter *s) { s->state[s->taps] = 0; } // want error design .*s->taps=1

/* dspcheck: writes p[0..n-1]; requires n >= 1 */
void unnamed(int *p, int n, int k) { p[k] = n; }

/* dspcheck: reads x[0..n-1]; writes y[0..n-1]; requires n % 4 == 0; separate x, y */
void library(const int *x, int *y, int n);

void fitting_call(void) { library(a, b, 16); }
void long_call(void) { library(a, b, 20); } // want error bounds
void odd_call(void) { library(a, b, 3); } // want error requires n % 4 == 0
void overlapping_call(void) { library(a, a + 4, 8); } // want error overlap
void halves_call(void) { library(a, a + 8, 8); }

/* dspcheck: ensures s->state == buf */ // want error ensures
void broken_promise(struct filter *s, int *buf) { s->state = buf + 1; }

/* dspcheck: ensures s->state == buf */
void attach(struct filter *s, int *buf);
void through_promise(void) { struct filter f; attach(&f, a); f.state[16] = 0; } // want error bounds a 64

static int big[1000];

/* dspcheck: requires 0 <= i && i <= 999 && 0 <= j && j < 2 */
void far_corner(int i, int j) { big[i + j] = 0; } // want error bounds big 4000.*i=999; j=1

/* dspcheck: requires -500 <= i && i < 500 */
void low_edge(int i) { big[i + 499] = 0; } // want error bounds big -4.*i=-500

/* dspcheck: writes p[0..n-1]; requires n >= 1 */
void narrow_counter(int *p, int n) { for (uint8_t i = 0; i < n; i++) *p++ = 0; } // want error design .*n=257

struct packet { uint8_t body[32]; int sent; uint8_t check[4]; };

/* dspcheck: reads p->body[0..n-1]; requires 1 <= n && n <= 16 */
int member_region(struct packet *p, int n)
{
    p->sent = p->check[3] = p->body[n - 1];
    memset(p->check, 0, 4);
    memset(&p->sent, 0, sizeof p->sent);
    return p->body[n]; // want error design p->body
}

static void count(int *sent) { ++*sent; }

/* dspcheck: reads p->body[0..n-1]; requires 1 <= n && n <= 16 */
void other_members(struct packet *p, int n) { count(&p->sent); struct packet copy = *p; *p = copy; }

struct message { int length; uint8_t bytes[]; };

/* dspcheck: reads p->bytes[0..p->length-1]; requires p->length >= 1 */
int flexible_region(struct message *p) { return p->bytes[p->length]; } // want error design p->bytes

/* dspcheck: reads buf[0..mask]; requires mask <= 65535 */
int free_masked(const short *buf, unsigned mask, unsigned at) { return buf[(at & mask) + 1]; } // want error design buf
/* dspcheck: reads buf[0..mask]; requires mask <= 65535 */
int free_masked_right(const short *buf, unsigned mask, unsigned at) { return buf[(at + 1) & mask]; }
/* dspcheck: reads buf[0..n-1] */
int free_guarded(const short *buf, unsigned n, unsigned i) { return i > n ? 0 : buf[i]; } // want error design buf
/* dspcheck: reads buf[0..n-1] */
int free_guarded_right(const short *buf, unsigned n, unsigned i) { return i >= n ? 0 : buf[i]; }
/* dspcheck: reads buf[0..n-1] */
int free_unguarded(const short *buf, unsigned n, unsigned i) { return buf[i]; }
