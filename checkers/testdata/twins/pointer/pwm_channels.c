/* Updates an array of channel structures, each with its own history. */
struct channel { short history[4]; unsigned char next; };
static volatile short adc;
static struct channel channels[6];

static void sample(struct channel *c, int count)
{
#ifdef DEFECT
    for (struct channel *end = c + count; c <= end; c++) {
#else
    for (struct channel *end = c + count; c < end; c++) {
#endif
        c->history[c->next & 3] = adc;
        c->next++;
    }
}

int main(void) { sample(channels, 6); return 0; }
