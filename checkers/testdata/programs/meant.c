/* Code that looks as if it overran and does not, each beside a twin that does. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

extern volatile uint32_t port;

/** Programs a block.
 * @param len in bytes, a multiple of 4
 */
void program(const uint8_t *data, unsigned len)
{
    for (unsigned i = 0; i < len; i += 4)
        port = *(const uint32_t *)(data + i);
}

// The length must be even.
void program_halves(const uint8_t *data, unsigned len)
{
    for (unsigned i = 0; i < len; i += 2)
        port = *(const uint16_t *)(data + i);
}

/* Programs any block. */
void program_any(const uint8_t *data, unsigned len)
{
    for (unsigned i = 0; i < len; i += 4)
        port = *(const uint32_t *)(data + i); // want `past the end of data.*read only what is left of data in the last step`
}

void clear_packet_memory(volatile void *memory, unsigned len)
{
    volatile uint16_t *words = memory;
    for (unsigned i = 0; i < len; i += 2)
        words[i / 2] = 0;
}

/* The size counts complex samples. */
void reorder(float *x, uint16_t size, const uint16_t *order)
{
    unsigned half = size / 2, j = 0;
    for (unsigned i = 0; i + 2 <= half; i += 2) {
        if (i < j)
            x[2 * (i + half + 1)] = 0;
        x[2 * (i + 1)] = x[2 * (j + half)];
        j = *order++;
    }
}

int spelled_out(void)
{
    uint8_t records[] = { 3, 1, 2, 4, 5, 0, 0, 3, 4, 1 };
    CHECK_EQUAL(3, records[0]);
    for (int at = records[0]; at < (int)sizeof records; at += records[at])
        if (records[at + 1] == 4)
            return at;
    return -1;
}

int filled_in(void)
{
    uint8_t records[10];
    FILL(records);
    for (int at = 0; at < (int)sizeof records; at += records[at])
        if (records[at + 1] == 4) // want `past the end of records`
            return at;
    return -1;
}

static int served[8];

static void serve(unsigned address) { served[address & 15]++; }

void serve_pending(void)
{
    uint16_t flags = *(volatile uint16_t *)0x4000;
    flags &= *(volatile uint16_t *)0x4002;
    while (flags) {
        unsigned n = __builtin_ctz(flags);
        serve(n);
        flags &= ~(1u << n);
    }
}

static void print_digest(void)
{
    unsigned char digest[16];
    char text[32];
    if (HASH(digest) != DONE)
        return;
    for (int i = 0; i < 16; i++)
        sprintf(&text[i * 2], "%02x", digest[i]); // want `past the end of text`
    puts(text);
}

void report(void) { print_digest(); }

static struct { uint8_t pipe[4][2][15]; } host;

void open_pipe(unsigned device, unsigned in, unsigned number)
{
    if (device <= 4 && in < 2 && number < 15)
        host.pipe[device][in][number] = 1; // want `past the end of host.pipe.*tighten the test`
}

unsigned line_length(void);

static int header_length(const char *text, int len)
{
    for (int i = 0; i < len; i++)
        if (text[i] == '\n' && i + 1 < len && text[i + 1] == '\n')
            return i + 2;
    return 0;
}

int vetted_first(const char *buf, unsigned len)
{
    if (len == 0 || header_length(buf, len) <= 0)
        return 0;
    if (buf[0] != '-' || buf[2] != '-')
        return 0;
    return line_length() < len ? port : 0;
}

int never_vetted(const char *buf, unsigned len)
{
    if (len == 0)
        return 0;
    if (buf[2] != '-') // want `past the end of buf`
        return 0;
    return line_length() < len ? port : 0;
}

const char *next_word(void);

#define PUT(c) if (seen >= *skip && at < size) buffer[at++] = c; ++seen
#define WORD(w) \
    if (seen + strlen(w) > *skip) { at += snprintf((char *)buffer + at, size - at + 1, "%s", w); if (at >= size) break; } \
    seen += strlen(w)

/* The buffer has room for a terminator after its size. */
void list_words(uint8_t *buffer, uint16_t size, int32_t *skip)
{
    size_t at = 0, seen = 0;
    for (const char *word = next_word(); word; word = next_word()) {
        if (seen > 0) { PUT(' '); }
        PUT('('); PUT('"');
        WORD(word);
        PUT(')');
        if (word[0]) { PUT('='); WORD(word); }
        if (at > size && seen - at > *skip)
            break;
    }
}

// An allocator's size is that of the block that it hands out, and not of its pool.
unsigned pool_alloc(unsigned *pool, unsigned bytes)
{
    if (bytes == 0)
        return 0;
    unsigned words = pool[0];
    for (unsigned i = 0; i < words; i++)
        if (pool[2 + i] >= (bytes + 3) / 4)
            return i;
    return 0;
}

/* The count is of sectors. */
static int read_sectors(void *card, uint8_t *buffer, uint32_t n)
{
    for (; n > 0; n--, buffer += 512) {
        if (port & 1)
            return -1;
        port = buffer[511];
    }
    return 0;
}

const struct { int (*read)(void *, uint8_t *, uint32_t); } card_driver = { read_sectors };

int add_once(uint32_t *set, uint32_t n, uint32_t member)
{
    uint32_t i;
    for (i = 0; i < n; i++)
        if (set[i] == member)
            return 0;
    set[i] = member;
    return 1;
}

void replace_found(uint32_t *set, uint32_t n, uint32_t member)
{
    uint32_t i;
    for (i = 0; i < n; i++)
        if (set[i] == member)
            break;
    set[i] = 0; // want `past the end of set`
}

int send_string(const char *text, unsigned len)
{
    for (unsigned i = 0; i < len + 1; i++) {
        if (port & 1)
            return -1;
        port = text[i];
    }
    return 0;
}

int send_bytes(const uint8_t *data, unsigned len)
{
    for (unsigned i = 0; i < len + 1; i++) {
        if (port & 1)
            return -1;
        port = data[i]; // want `past the end of data`
    }
    return 0;
}

void double_all(const float *src, float *dst, uint32_t count)
{
    for (uint32_t left = count / 4; left > 0; left--, src += 4, dst += 4)
        vst1q(dst, vmulq(vld1q(src), 2.0f));
    if (count % 4)
        vstrwq_p(dst, vmulq(vld1q(src), 2.0f), vctp32q(count % 4));
}

void clear_all(float *dst, uint32_t count)
{
    for (uint32_t left = count / 4; left > 0; left--, dst += 4)
        vst1q(dst, vdupq_n_f32(0));
    if (count % 4)
        vst1q(dst, vdupq_n_f32(0)); // want `past the end of dst`
}

struct controller { volatile uint32_t STATUS; };
static int arrived[4];

/* A test of one field of a register is no guard of another. */
void on_status(struct controller *c)
{
    uint32_t status = c->STATUS;
    if ((status & 0xf00) == 0x600)
        arrived[status & 15]++;
}

void on_status_tested(struct controller *c)
{
    uint32_t status = c->STATUS;
    if ((status & 0xf00) == 0x600 && (status & 15) <= 4)
        arrived[status & 15]++; // want `past the end of arrived`
}

static uint8_t own_address[5];

void radio_set_rx_address(const uint8_t *address, int len) { memcpy(own_address, address, len); }

int opens_block(FILE *f)
{
    char line[80];
    int blocks = 0;
    while (fgets(line, sizeof line, f)) {
        int len = strlen(line);
        if (len <= 0)
            continue;
        if (strstr(line, "begin") && line[len - 2] == '{')
            blocks++;
    }
    return blocks;
}

float fabsf(float);
static const float turns[32];

float reduce(float angle)
{
    int n = (int)(fabsf(angle) * 0.6366f + 1);
    return n < 32 ? angle - turns[n - 1] : 0;
}

float reduce_signed(float angle)
{
    int n = (int)(angle * 0.6366f + 1);
    return n < 32 ? angle - turns[n - 1] : 0; // want `before the start of turns`
}

struct endpoint_block { volatile uint32_t control, reserved[3], status; };

void on_packet(struct endpoint_block *block) { arrived[block->status & 15]++; }

struct descriptor { uint8_t size, kind, extra; };

/* The first two bytes are always there. */
void parse_descriptor(struct descriptor *d, const uint8_t *buf, unsigned len)
{
    d->size = buf[0];
    d->kind = buf[1];
    if (len > 2)
        d->extra = buf[2];
}

void copy_all(const int32_t *src, int32_t *dst, uint32_t count)
{
    for (uint32_t left = count / 4; left > 0; left--, src += 4, dst += 4)
        *(int32x4_t *)dst = *(const int32x4_t *)src;
    if (count % 4)
        vstrwq_p(dst, *(const int32x4_t *)src, vctp32q(count % 4));
}

void encrypt(const uint8_t *in, unsigned in_length, uint8_t *out)
{
    for (unsigned i = 0; i < in_length; i += 4) {
        port = in_length;
        if (port & 1) {
            *(uint32_t *)out = port;
            out += 4;
        }
    }
}
