/* Each record of one kind is appended to a short list, and only the end of the bytes stops the walk. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>
struct summary { uint8_t count; uint16_t ids[6]; };
void publish(const struct summary *);

void parse_records(const uint8_t *p, size_t len)
{
    struct summary s = { 0 };
    const uint8_t *end = p + len;
    while (end - p >= 3 && p[0] >= 3 && p[0] <= end - p) {
#ifdef DEFECT
        if (p[1] == 4)
#else
        if (p[1] == 4 && s.count < 6)
#endif
            s.ids[s.count++] = p[2];
        p += p[0];
    }
    publish(&s);
}

#ifdef RUN
void publish(const struct summary *s) { (void)s; }
int main(void) { uint8_t b[30]; for (int i = 0; i < 30; i++) b[i] = i % 3 ? 4 : 3; parse_records(b, 30); return 0; }
#endif
