/* A cursor is passed by address with its end, and a length is tested against that end only. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>
struct context { void *owner; uint8_t identity[32]; size_t identity_len; };

int parse_identity(struct context *c, const uint8_t **p, const uint8_t *end)
{
    if (end - *p < 2)
        return -1;
    size_t n = (size_t)(*p)[0] << 8 | (*p)[1];
    *p += 2;
    if (n > (size_t)(end - *p))
        return -1;
#ifndef DEFECT
    if (n > sizeof c->identity)
        return -1;
#endif
    memcpy(c->identity, *p, n);
    c->identity_len = n;
    *p += n;
    return 0;
}

#ifdef RUN
int main(void) { static struct context c; uint8_t b[99] = {0, 97}; const uint8_t *p = b; return parse_identity(&c, &p, b + 99); }
#endif
