// Code that looks like unchecked input, and is not.
#include <stdint.h>
#include <string.h>

static uint8_t store[32];

// The length is tested before it is kept.
static struct { const uint8_t *at; uint8_t n; } pending;

void parse_offer(const uint8_t *frame)
{
    if (frame[0] > sizeof store)
        return;
    pending.at = frame + 1;
    pending.n = frame[0];
}

void accept(void) { memcpy(store, pending.at, pending.n); }

// Received data picks the enumerator, but only this code writes it.
enum mode { OFF, SLOW, FAST, MODES };
static enum mode mode;
static const int period[MODES] = {0, 100, 10};

void parse_mode(const uint8_t *frame) { mode = frame[0] == 'f' ? FAST : frame[0] ? SLOW : OFF; }
int current_period(void) { return period[mode]; }

// A field of a register, and a register that counts.
struct port { volatile uint32_t SR, DR, CNT; };
#define PORT ((struct port *)0x40004400)

int speed(void) { return period[PORT->SR >> 2 & 3]; }
int newest(void) { return store[PORT->CNT]; }

// The caller's own data.
void link_send(const uint8_t *frame) { memcpy(store, frame + 1, frame[0]); }

void permute(const uint8_t *order, int n)
{
    for (int i = 0; i < n; i++)
        store[order[i]] = (uint8_t)i;
}

// The caller answers for a length, though data may end the loop before it.
void parse_text(const uint8_t *frame, int len)
{
    for (int i = 0; i < len && frame[i]; i++)
        store[i] = frame[i];
}

// The caller has held the field's length against the packet's.
static int add_up(const uint8_t *field, unsigned len)
{
    int sum = (int)len;
    for (unsigned i = 0; i < field[0]; i++)
        sum += field[1 + i];
    return sum;
}

int parse_field(const uint8_t *frame, unsigned len) { return len > 0 && frame[0] < len ? add_up(frame, len) : -1; }

// As many are kept as there is room for.
void parse_flags(const uint8_t *frame)
{
    int n = frame[0] > 32 ? 32 : frame[0], kept = 0;
    for (int i = 0; i < n; i++)
        if (frame[1 + i])
            store[kept++] = (uint8_t)i;
}

// The program has ended the text itself, however the loop reads it.
static char typed[16];

void parse_typed(const char *frame)
{
    memcpy(typed, frame, sizeof typed - 1);
    char *from = typed, *to = typed;
    for (int c = *from; c != 0; c = *++from)
        if (c >= ' ')
            *to++ = (char)c;
}

// A buffer of sixteen has no more than eight words.
void parse_words(const char *frame)
{
    char line[16] = {0};
    int n = 0;
    memcpy(line, frame, sizeof line - 1);
    for (char *word = strtok(line, " "); word; word = strtok(NULL, " "))
        store[24 + n++] = (uint8_t)*word;
}

struct index { uint8_t count; };
void *malloc(unsigned size);
int flash_read(void *into, unsigned size);
void digest(struct index *index);

/* The count that has sized the block is the one that is read again. */
char *blank_records(void)
{
    struct index *index = malloc(sizeof *index);
    flash_read(index, sizeof *index);
    char *records = malloc(index->count * 8);
    digest(index);
    memset(records, 0, index->count * 8);
    return records;
}
