/* A method in the program's own table relies on its dispatcher for the length of a secret. Its own loop is one too long. */
#include <stdint.h>
void digest(const uint8_t *bytes, unsigned n);
struct method { void (*respond)(const uint8_t *secret, unsigned secret_len); };

static void respond_padded(const uint8_t *secret, unsigned secret_len)
{
    uint8_t block[32];
    for (unsigned i = 0; i < secret_len; i++)
        block[i] = secret[i];
#ifdef DEFECT
    for (unsigned i = 0; i <= sizeof block; i++)
#else
    for (unsigned i = 0; i < sizeof block; i++)
#endif
        block[i] = i < secret_len ? block[i] ^ 0x36 : 0x36;
    digest(block, sizeof block);
}

const struct method padded = {respond_padded};

#ifdef RUN
void digest(const uint8_t *bytes, unsigned n) {}
int main(void) { padded.respond((const uint8_t *)"key", 3); return 0; }
#endif
