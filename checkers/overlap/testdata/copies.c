// flags: --strict
#include <stdlib.h>
#include <string.h>

static float state[95];
static char ping[512], pong[512];
static volatile int odd;
static volatile unsigned char shift;
struct frame { char head[8], body[64]; } frame;

static void keep_history(float *s, int taps, int block)
{
    memcpy(s, s + block, (size_t)(taps - 1) * sizeof *s);
}

void short_block(void)
{
    keep_history(state, 64, 32); // want `error: the source and the destination of memcpy overlap in state.*state\[0..62\].*state\[32..94\].*copies.c:13: the copy is here`
}

void long_block(void) { keep_history(state, 32, 31); }

void moved(void) { memmove(state, state + 1, 94 * sizeof *state); }

void swapped(void)
{
    char *from = ping, *to = pong;
    if (odd)
        from = pong, to = ping;
    memcpy(to, from + 1, 511);
}

void half_swapped(void)
{
    char *from = ping, *to = pong;
    if (odd)
        from = pong;
    memcpy(to, from + 1, 511); // want `warning: .* overlap in pong.*odd is`
}

void members(struct frame *f, unsigned n) { memcpy(f->head, f->body, n); }

void doubling(void)
{
    for (int n = 1; n < 512; n *= 2)
        memcpy(ping + n, ping, n);
}

void rows(void)
{
    for (int i = 0; i < 15; i++)
        memcpy(ping + 32 * i, ping + 32 * (i + 1), 32);
    for (int i = 0; i < 15; i++)
        memcpy(pong + 32 * i, pong + 32 * (i + 1), 32 + i / 14); // want `error: .* overlap in pong`
}

void guarded(void)
{
    unsigned by = shift;
    if (by >= 16)
        memcpy(ping, ping + by, 16);
    if (by >= 15)
        memcpy(pong, pong + by, 16); // want `warning: .* overlap in pong.*shift is 15`
}

void blocks(void)
{
    char *a = malloc(16), *b = malloc(16);
    if (a && b) {
        memcpy(a, b, 16);
        memcpy(a, a + 4, 8); // want `error: .* overlap in a\b`
    }
}

void strings(void)
{
    char name[16] = "./file";
    strcpy(name, name + 2); // want `error: the source and the destination of strcpy overlap in name`
}

// Nothing says what callers outside the program will pass.
void open_ended(char *p, int by, size_t n)
{
    memcpy(p, p + by, n); // want `warning: .* are not proved to be apart.*p\[0..n-1\]`
}

/* dspcheck: writes p[0..by+n-1]; requires by >= n */
void designed(char *p, unsigned by, unsigned n) { memcpy(p, p + by, n); }

/* dspcheck: writes p[0..by+n-1]; requires by >= n - 1 */
void ill_designed(char *p, unsigned by, unsigned n)
{
    memcpy(p, p + by, n); // want `error: .* overlap in p.*it happens if`
}

static void always(char *p)
{
    memcpy(p, p + 1, 2); // want `error: .* overlap in p`
}

void blameless(void) { always(ping); }

void in_a_member(struct frame *f)
{
    memcpy(f->body, f->body + 8, 9); // want `error: .* overlap in f->body.*covers f->body\[0..8\], and the source covers f->body\[8..16\]`
}
