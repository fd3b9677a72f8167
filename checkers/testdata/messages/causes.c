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
