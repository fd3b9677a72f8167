extern volatile int level;
static int peaks[16];

void on_data(void)
{
    int found = 0;
    for (int i = 0; i < 17; i++)
        if (level > 900)
            peaks[found++] = i; // want `warning: on_data writes 1 element past the end of peaks.*peaks\[0\.\.16\].*level is \d+.*found = 16`
}

void on_the_counter(void)
{
    int found = 0;
    for (int i = 0; i < 49; i++)
        if (i % 3 == 0)
            peaks[found++] = i; // want `error: on_the_counter writes 1 element past the end of peaks`
}

void guarded(void)
{
    int found = 0;
    for (int i = 0; i < 1000; i++)
        if (level > 900 && found < 16)
            peaks[found++] = i;
}

int escape(const char *in, char *out, int n)
{
    int at = 0;
    for (int i = 0; i < n; i++) {
        if (in[i] == '"')
            out[at++] = '\\'; // want `note: at may move by as much as 2\*n, and at worst this writes out\[0\.\.2\*n-2\]`
        out[at++] = in[i];
    }
    return at;
}
