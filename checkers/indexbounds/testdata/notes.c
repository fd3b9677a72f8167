static int gains[8];

int gain(unsigned channel)
{
    if (channel > 8)
        return 0;
    return gains[channel]; // want `warning: .* past the end of gains`
}

int unguarded(unsigned channel) { return gains[channel]; }

void mute(int count)
{
    for (int i = 0; i < count; i++)
        gains[i] = 0; // want `note: mute stays inside gains only if count <= 8`
}

int channels = 8;

void unmute(void)
{
    for (int i = 0; i < channels; i++)
        gains[i] = 1;
}

static int history[12];

void restart(int count)
{
    for (int i = 0; i < count; i++)
        history[i] = 0;
    for (int i = 0; i < count; i += 4)
        gains[i + 3] = 0; // want `note: restart stays inside gains only if count <= 8`
}

#define CHECK_ASSERT(x)

void stated(int count)
{
    CHECK_ASSERT(count <= 8);
    for (int i = 0; i < count; i++)
        gains[i] = 0;
}
