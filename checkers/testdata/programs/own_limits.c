/* Blocks that a function sizes itself, constant tables, and accesses that no input keeps inside. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

void use(void *);
int ready(void);

void no_terminator(const char *s, uint16_t n)
{
    char *copy = malloc(n);
    if (!copy)
        return;
    memcpy(copy, s, n);
    copy[n] = 0; // want `error: .* past the end of`
    use(copy);
}

void counted_in_bytes(uint16_t n)
{
    int32_t *sum = malloc(n);
    for (int i = 0; sum && i < n; i++)
        sum[i] = 0; // want `error: .* past the end of`
    use(sum);
}

void stuffed(const uint8_t *in, uint16_t n)
{
    uint8_t *out = malloc(n + 8), *p = out;
    for (int i = 0; out && i < n; i++) {
        if (in[i] == 0x7e)
            *p++ = 0x7d; // want `warning: .* past the end of`
        *p++ = in[i];
    }
    use(out);
}

void not_empty(int n) { float w[n]; w[0] = w[1] = 1; use(w); }
void even_only(int n) { float w[n]; for (int i = 0; i < n; i += 2) w[i + 1] = 0; use(w); }
void prefix(int n, int m) { float w[n]; for (int i = 0; i <= m; i++) w[i] = 0; use(w); }

static const float corner[] = {20, 200, 2000, 20000};
static const float closed[] = {20, 200, 2000, 1e30f};
int band(float hz) { int i = 0; while (hz > corner[i]) i++; return i; } // want `warning: .* past the end of corner`
int band_closed(float hz) { int i = 0; while (hz > closed[i]) i++; return i; }
int band_tested(float hz) { int i = 0; if (hz > 20000) return 3; while (hz > corner[i]) i++; return i; }

struct link { uint8_t used, address[6]; };
void reversed(const struct link *l, uint8_t *out) { for (int i = 0; i < 8; i++) out[i] = l->address[l->used - 1 - i]; } // want `error: .* of l->address`
void reversed_half(const struct link *l, uint8_t *out) { for (int i = 0; i < 4; i++) out[i] = l->address[l->used - 1 - i]; }

/* A limit that an earlier loop has counted is still a limit. */
int two_loops(const int *x)
{
    int seen[4] = {0}, n = 0, sum = 0;
    while (*x++)
        n += ready();
    for (int i = 0; i < n; i++)
        sum += seen[i];
    return sum;
}

/* A loop that has ended went on only as long as its test let it. */
void digits(uint32_t value, const uint16_t *salt)
{
    char text[8];
    int i = 7;
    while (*salt)
        value = (value + *salt++) % 251;
    do
        text[i--] = value % 16;
    while (value /= 16);
    text[i] = '~';
    use(text);
}

/* The caller answers for the mode that it has put a device in. */
struct uart { int bits, parity; volatile uint32_t *data; };

static void transmit(struct uart *u, const uint8_t *from, uint16_t n)
{
    const uint8_t *narrow = from;
    const uint16_t *wide = 0;
    if (u->bits == 9 && u->parity == 0)
        narrow = 0, wide = (const uint16_t *)from;
    for (; n; n--)
        *u->data = narrow ? *narrow++ : *wide++;
}

void greet(struct uart *u) { uint8_t text[4] = "hi"; transmit(u, text, sizeof text); }
