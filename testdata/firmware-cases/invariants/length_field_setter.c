/* A setter stores a length that another function trusts. */
#include <stdint.h>
#include <string.h>
typedef struct { uint8_t key[16]; uint8_t length; } cipher_t;
int cipher_set(cipher_t *c, unsigned length)
{
#ifdef DEFECT
    if (length > 32)
#else
    if (length > 16)
#endif
        return -1;
    c->length = length;
    return 0;
}
void cipher_wipe(cipher_t *c) { memset(c->key, 0, c->length); }
#ifdef RUN
int main(void) { static cipher_t c; if (!cipher_set(&c, 32)) cipher_wipe(&c); return 0; }
#endif
