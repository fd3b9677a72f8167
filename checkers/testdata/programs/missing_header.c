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
