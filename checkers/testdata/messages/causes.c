#include <stdint.h>
#include <string.h>

static uint8_t packet[32];

void finish(const uint8_t *body, uint8_t length) { memcpy(packet + 2, body, length); }

void reply_level(void) { finish(packet + 2, 1); } // want `overlap in packet.*causes.c:9: the same defect shows here.*causes.c:10: the same`
void reply_pair(void) { finish(packet + 2, 2); }
void reply_blank(void) { finish(packet + 2, 8); } // dspcheck: ignore overlap this comment still counts as used

// The callee is one too long, whoever calls it.
static int left[8], right[12], spare[4];

void clear(int *p, int n)
{
    for (int i = 0; i <= n; i++)
        p[i] = 0;
}

void clear_left(void) { clear(left, 8); } // want `past the end of left.*causes.c:22: the same defect shows here`
void clear_right(void) { clear(right, 12); }

// This caller has a mistake of its own.
void clear_spare(void) { clear(spare, 8); } // want `past the end of spare`

struct calibration { int32_t gain, fine; };
static int32_t stored[1];

int convert(int raw)
{
    struct calibration *c = (struct calibration *)stored;
    c->fine = raw; // want `past the end of stored.*causes.c:34: the same defect shows here`
    return c->fine * 5;
}

// Two loops that pass the design by different amounts are two defects.
/* dspcheck: writes y[0..n-1]; requires n >= 8 */
void twice(int *y, int n)
{
    for (int i = 0; i <= n; i++)
        y[i] = 0; // want `1 element past the end`
    for (int i = 0; i < n; i++)
        y[i - 2] = 1; // want `2 elements before the start`
}

void bus_read(void *into, unsigned size);
static uint8_t muted[2], sizes[5], owners[4];
static int16_t volumes[2];

// One test of the channel would cure both writes. The test of the other byte is no part of the story.
void on_request(void)
{
    uint16_t value;
    bus_read(&value, sizeof value);
    uint8_t channel = value & 0xff;
    if (value >> 8 == 1)
        muted[channel] = 1; // want `past the end of muted.*the same defect shows here$`
    else
        volumes[channel] = 0;
}

void forget(unsigned device)
{
    if (device < 1 || device > 5)
        return;
    sizes[device] = 0; // want `past the end of sizes.*the same defect shows here`
    owners[device - 1] = 0;
}

struct probe { unsigned slots; uint8_t used[4]; };

void attach(struct probe *p)
{
    uint8_t id[4];
    bus_read(id, sizeof id);
    p->slots = id[0];
}

void release_all(struct probe *p)
{
    for (unsigned i = 0; i < p->slots; i++)
        p->used[i] = 0; // want `past the end of p->used.*the same defect shows here`
}

void claim_all(struct probe *p)
{
    for (unsigned i = 0; i < p->slots; i++)
        p->used[i] = 1;
}

int atoi(const char *);
static struct { uint8_t low, high; } ranges[4];

void set_range(const char *line)
{
    int i = atoi(line);
    if (i >= 4)
        return;
    if (line[2])
        ranges[i].low = line[2]; // want `before the start of ranges.*the same defect shows here`
    if (line[3])
        ranges[i].high = line[3];
}

void bus_write(const uint8_t *from, unsigned size);

void send_with_sum(const uint8_t *data, int len)
{
    uint8_t out[16], sum = 0;
    for (int i = 0; i < len; i++)
        sum += out[i] = data[i];
    out[len] = sum; // want `past the end of out.*len = 16.*the same defect shows here`
    bus_write(out, 16);
}
