/* Values that the engine has lost, or that somebody else answers for, are no witness's to choose. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int setup_fails(int frames);

/* The size may wrap for all that the engine knows, but it is not 1 where there is one frame. */
int16_t *silence(const char *frames_text, const char *channels_text)
{
    int frames = atoi(frames_text), channels = atoi(channels_text);
    if (channels < 1 || channels > 2)
        return 0;
    int16_t *block = malloc(frames * channels * sizeof *block);
    for (int i = 0; i < frames * channels; i++)
        block[i] = 0;
    return block;
}

struct voice { int period; float past[64]; };

/* Only a period of -1 takes the same way in every iteration. */
static void repeat(struct voice *v, float *out, int period)
{
    int at = 64 - period - 2;
    for (int i = 0; i < 12; i++) {
        out[i] = v->past[at > 0 ? at : 0];
        if (++at == 64)
            at -= period;
    }
}

void refresh(struct voice *v);

void synthesise(struct voice *v, float *out)
{
    refresh(v);
    repeat(v, out, v->period);
}

extern char *scratch;

/* At most three marks are set, in memory that comes from a stack of the program's own. */
int candidates(unsigned first, unsigned second)
{
    int found[8], n = 0;
    int16_t *marks = (int16_t *)(scratch += 128);
    for (int i = 0; i < 64; i++)
        marks[i] = 0;
    for (int i = 0; i < 3; i++)
        marks[(first + i * second) % 64] = 1;
    for (int i = 0; i < 64; i++)
        if (marks[i] > 0)
            found[n++] = i; // want `note: n may move`
    return found[0];
}

struct paths { int32_t filter[8][4], seed[4][4], gain[4][4], shape[4][4]; };

void take_over(struct paths *p, unsigned from, unsigned to)
{
    int32_t (*row)[4] = p->seed;
    for (unsigned i = 0; i < (sizeof *p - sizeof p->filter) / sizeof *row; i++)
        row[i][to & 3] = row[i][from & 3];
}

void take_too_much(struct paths *p, unsigned from, unsigned to)
{
    for (unsigned i = 0; i < 8; i++)
        p->seed[i][to & 3] = from; // want `past the end of p->seed`
}

static const uint8_t costs[8];

int quantise(const float *x)
{
    int levels[4], sum = 0;
    for (int i = 0; i < 4; i++)
        levels[i] = (int)x[i];
    for (int i = 0; i < 4; i++) {
        int size = abs(levels[i]);
        sum += costs[size < 7 ? size : 7];
    }
    return sum;
}

struct curve { int8_t words; void (*reduce)(uint32_t *product); };

static void convolve(uint32_t *product, const uint32_t *x, int8_t words)
{
    for (int8_t k = words; k < words * 2 - 1; ++k) {
        uint32_t sum = 0;
        for (int8_t i = k + 1 - words; i < words; ++i)
            sum += x[i] * x[k - i];
        product[k] = sum;
    }
}

void square(const uint32_t *x, const struct curve *c)
{
    uint32_t product[16];
    convolve(product, x, c->words);
    c->reduce(product);
}

/* The count would wrap if there were 127 words, which is for the maker of the curve to see to. */
void square_twice(const uint32_t *x, const struct curve *c)
{
    square(x, c);
    square(x, c);
}

float pitch_of(int note);

void sound(int note)
{
    static int16_t wave[1024];
    int period = (uint32_t)(44100 / pitch_of(note));
    for (int i = 0; i < period; i++)
        wave[i] = i;
}

struct message { unsigned kind; };
void deliver(struct message *m, void *body);

/* What is made for one kind of message is freed for the same kind. */
void dispatch(struct message *m)
{
    int *body = m->kind == 1 ? malloc(4) : malloc(8);
    deliver(m, body);
    if (m->kind != 1)
        body[1] = 0;
    free(body);
}
