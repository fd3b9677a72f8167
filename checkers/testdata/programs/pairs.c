/* Pointers that come with their lengths. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>

extern volatile uint32_t port;

void halfwords(const uint8_t *data, size_t len)
{
    for (size_t i = 0; i < len; i += 2)
        port = data[i] | data[i + 1] << 8; // want `warning: .* past the end of data`
}

void wide_tail(void *buf, unsigned len)
{
    uintptr_t at = (uintptr_t)buf;
    for (; len >= 4; len -= 4, at += 4)
        *(uint32_t *)at = port;
    if (len)
        *(uint32_t *)at = port; // want `warning: .* past the end of buf`
}

void narrow_tail(void *buf, unsigned len)
{
    uintptr_t at = (uintptr_t)buf;
    for (; len >= 4; len -= 4, at += 4)
        *(uint32_t *)at = port;
    for (; len; len--)
        *(uint8_t *)at++ = port;
}

void inclusive(int *dst, const int *src, int count)
{
    for (int i = 0; i <= count; i++)
        dst[i] = i < count ? src[i] : 0; // want `warning: .* past the end of dst`
}

size_t skip(const uint8_t *buf, size_t len)
{
    size_t i = 0;
    while (buf[i] == 0xff && i < len) // want `warning: .* past the end of buf`
        i++;
    return i;
}

int escapes(const uint8_t *buf, size_t len)
{
    int sum = 0;
    for (size_t i = 0; i < len; i++)
        if (buf[i] == 0x7d)
            sum += buf[i + 1]; // want `warning: .* past the end of buf`
    return sum;
}

int header(const uint8_t *packet, size_t length)
{
    return length < 3 ? -1 : packet[2] << 8 | packet[3]; // want `warning: .* past the end of packet`
}

int words(const uint8_t *p, const uint8_t *end)
{
    int sum = 0;
    for (; p < end; p += 2)
        sum += p[0] << 8 | p[1]; // want `warning: .* past the end of p`
    return sum;
}

void label(char *text, size_t size, const char *name, size_t n)
{
    if (n > size)
        n = size;
    memcpy(text, name, n);
    text[n] = 0; // want `warning: .* past the end of text`
}

int records(const uint8_t *p, size_t len)
{
    int sum = 0;
    for (; len > 0 && p[0] > 0 && p[0] <= len; len -= p[0], p += p[0])
        sum += p[1]; // want `warning: .* past the end of p`
    return sum;
}

int cursor(const uint8_t **p, const uint8_t *end)
{
    return end - *p < 2 ? -1 : (*p)[1] << 8 | (*p)[2]; // want `warning: .* past the end of`
}

int tested_next(const uint8_t *frame, size_t len)
{
    int kind = frame[1]; // want `warning: .* past the end of frame`
    return len < 2 ? -1 : kind;
}

int not_empty(const uint8_t *frame, size_t len) { return len == 0 ? -1 : frame[1]; }

/* These ask for more than their length on purpose. */
void fir(const float *x, float *y, int n, int taps)
{
    for (int i = 0; i < n; i++)
        for (int t = 0; t < taps; t++)
            y[i] += x[i + t];
}

void difference(const int *x, int *y, int count) { for (int i = 0; i < count; i++) y[i] = x[i + 1] - x[i]; }
void by_fours(float *x, int len) { for (int i = 0; i < len; i += 4) x[i] = x[i + 3]; }
void lagged(const float *x, const float *y, float *sum, int len)
{
    int i = 0;
    for (; i < len - 1; i += 2)
        *sum += x[i] * y[i + 1] + x[i + 1] * y[i + 2];
    if (i < len)
        *sum += x[i] * y[i + 1];
}
void terminate(char *s, size_t len) { s[len] = 0; }
int type_of(const uint8_t *packet, size_t length) { return packet[3] + length; }
float horner(const float *c, int n, float x) { float y = 0; for (int i = 0; i <= n; i++) y = y * x + c[i]; return y; }

/* dspcheck: reads data[0..(len+1)/2*2-1] */
void padded(const uint8_t *data, size_t len)
{
    for (size_t i = 0; i < len; i += 2)
        port = data[i] | data[i + 1] << 8;
}

static void pairs_only(const uint8_t *data, size_t len)
{
    for (size_t i = 0; i < len; i += 2)
        port = data[i] | data[i + 1] << 8;
}

void send_words(const uint16_t *word, uint16_t many) { pairs_only((const uint8_t *)word, 2 * many); }

static void swap_bytes(uint8_t *data, size_t len)
{
    for (size_t i = 0; i < len; i += 2)
        data[i] = data[i + 1];
}

void swap_sample(uint8_t *sample) { swap_bytes(sample, SAMPLE_BYTES); }

struct queue { int used; };

void enqueue(void *handle, const uint8_t *data, size_t data_len)
{
    if (data_len < 2)
        return;
    ((struct queue *)handle)->used += data[0];
}

int starts_with(const char *word, const uint8_t *line, int len)
{
    const uint8_t *end = line + len;
    for (; *word && line < end; word++, line++)
        if (*word != *line)
            return 0;
    return 1;
}

struct session { size_t id_length; };

int put_id_length(const struct session *s, uint8_t *buf, const uint8_t *end)
{
    if (end - buf < 2 || s->id_length + 1 > (size_t)(end - (buf + 2)))
        return -1;
    buf[2] = s->id_length;
    return 0;
}

void pad_block(uint8_t *block, const uint8_t *text, size_t len)
{
    memset(block, 0, 16);
    if (len < 16)
        block[len] = 0x80;
    memcpy(block, text, len);
}

void pack_words(uint32_t *words, const uint8_t *bytes, int num_bytes)
{
    for (int i = 0; i < num_bytes; i++)
        words[i / 4] |= bytes[i] << 8 * (i % 4);
}

struct channel { uint8_t *bytes; unsigned used, room; };

int reserve(void *hw, unsigned size)
{
    struct channel *c = hw;
    return size < 2 ? -1 : size <= c->room;
}

int vendor_of(const uint8_t *descriptor, size_t len) { return len > 8 ? descriptor[8] | descriptor[9] << 8 : 0; }

int enumerate(const uint8_t *descriptor) { return vendor_of(descriptor, 8) + vendor_of(descriptor, 18); }
