/* A count from a request is tested against the register map, and not against the reply that it fills. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>
struct map { int registers; const uint16_t *value; };
void line_send(const uint8_t *, int);

void serve(const uint8_t *request, const struct map *m)
{
    uint8_t reply[64];
    int first = request[1], count = request[2], n = 0;
#ifndef DEFECT
    if (count > 32)
        return;
#endif
    if (first + count > m->registers)
        return;
    for (int i = first; i < first + count; i++) {
        reply[n++] = (uint8_t)(m->value[i] >> 8);
        reply[n++] = (uint8_t)m->value[i];
    }
    line_send(reply, n);
}

#ifdef RUN
void line_send(const uint8_t *p, int n) { (void)p, (void)n; }
int main(void) { static uint16_t v[100]; struct map m = {100, v}; uint8_t r[3] = {3, 0, 50}; serve(r, &m); return 0; }
#endif
