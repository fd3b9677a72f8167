#include <stdint.h>
#include <string.h>

void bus_read(uint8_t *into, unsigned size);
static uint8_t frame[64];
static int16_t gain[8];

int16_t poll(void)
{
    bus_read(frame, sizeof frame);
    return gain[frame[1]]; // want `frame\[1\] is received data that may reach 255, and nothing tests that it is at most 7`
}

static const char *const moods[3] = {"calm", "busy", "lost"};

const char *parse_mood(const uint8_t *packet)
{
    if (packet[1] > 0x42)
        return "";
    return moods[packet[1] - 0x40]; // want `before the start of moods.*nothing tests that it is at least 64`
}

static uint8_t body[60];

void parse_body(const uint8_t *packet)
{
    if (packet[0] > 64)
        return;
    unsigned n = packet[0] - 4u;
    memcpy(body, packet + 4, n); // want `past the end of body`
}

struct channel { int level, pan; };
static struct channel channels[4];

// One test would cure both.
void parse_channel(const uint8_t *packet)
{
    struct channel *c = &channels[packet[0]];
    c->level = packet[1]; // want `past the end of channels`
    c->pan = packet[2];
}

struct setup_request { uint16_t value; uint8_t hat : 4, buttons : 4; };
static int mute[3], heading[9];

void on_request(const struct setup_request *request)
{
    uint8_t control = request->value >> 8, channel = request->value & 0xff;
    if (control == 1)
        mute[channel] = 1; // want `channel is received data`
    heading[request->hat]++; // want `request->hat is received data that may reach 15`
}
