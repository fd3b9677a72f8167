/* What a missing header would define is no data for a witness to choose. */
#include "board.h"
#include <stdlib.h>
#include <string.h>

void first_slot(void)
{
    slot_t slots[SLOT_COUNT] = {};
    open_slot(&slots[0]);
    CHECK(start(slots[0]));
}

int put_length(const session_t *s, char *buf, const char *end)
{
    if (end - buf < 2 || s->length + 1 > end - (buf + 2))
        return -1;
    buf[2] = 0;
    return 0;
}

char *event_for(request_t *request)
{
    char *event = malloc(request->extended ? 10 : 8);
    if (request->extended)
        event[9] = 0;
    return event;
}

struct writer { char *at, *start; };

static void rewind_writer(struct writer *w)
{
    if (!w->start)
        w->start = (char *)(w + 1);
    w->at = w->start;
}

void send_byte(char byte)
{
    char bytes[MESSAGE_SIZE];
    struct writer w = { bytes, bytes };
    prepare();
    rewind_writer(&w);
    *w.at = byte;
    flush(&w);
}

static int channels[4];

static unsigned channel_of(const void *instance) { return instance == CHANNEL_A ? 0 : instance == CHANNEL_B ? 1 : 0xff; }

void claim(const void *instance) { channels[channel_of(instance)] = 1; }

struct disk { unsigned char state, sector[SECTOR_SIZE], errors[4], last_error; };
struct device { void *state; };
int media_read(int unit, unsigned char *into, unsigned sector);

/* What fills the array leaves the members behind it alone, wherever they are. */
void load_sector(struct device *dev, unsigned sector)
{
    struct disk *d = dev->state;
    if (media_read(0, d->sector, sector) < 0)
        d->errors[d->last_error] = 1;
}

struct drive { unsigned char sector[SECTOR_SIZE], errors[4], last_error, unit; };

void on_command(struct device *dev, const unsigned char *command)
{
    struct drive *d = dev->state;
    d->unit = command[1];
    d->errors[d->last_error] = command[0];
}
