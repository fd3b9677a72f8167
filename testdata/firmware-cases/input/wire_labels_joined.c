/* Labels of a name are joined in a fixed buffer. Each is short, but their number is not limited. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>
static char name[64];

int parse_name(const uint8_t *p, size_t len)
{
    size_t at = 0, out = 0;
    while (at < len && p[at] != 0) {
        size_t n = p[at++];
        if (n > 31 || n > len - at)
            return -1;
#ifndef DEFECT
        if (out + n + 1 > sizeof name)
            return -1;
#endif
        memcpy(name + out, p + at, n);
        out += n;
        name[out++] = '.';
        at += n;
    }
    return 0;
}

#ifdef RUN
int main(void) { uint8_t b[128]; memset(b, 31, sizeof b); return parse_name(b, sizeof b); }
#endif
