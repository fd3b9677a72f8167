/* One function stores a length and another uses it. The test stands before the store. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>
struct session { const char *name; uint8_t key_len; uint8_t key[16]; uint8_t staged[255]; };
static struct session session;

void key_received(const uint8_t *msg)
{
#ifdef DEFECT
    if (msg[0] == 0)
#else
    if (msg[0] == 0 || msg[0] > sizeof session.key)
#endif
        return;
    session.key_len = msg[0];
    memcpy(session.staged, msg + 1, msg[0]);
}

void key_commit(void) { memcpy(session.key, session.staged, session.key_len); }

#ifdef RUN
int main(void) { uint8_t m[256] = {255}; key_received(m); key_commit(); return 0; }
#endif
