/* A parser makes room when its buffer would overflow, and then appends a piece that may be longer than all of it. */
#include <string.h>
void consume(const char *text, unsigned size);
static char pending[32];
static unsigned used;

void parse_piece(const char *buf, unsigned len)
{
#ifndef DEFECT
    if (len > sizeof pending)
        return;
#endif
    if (used + len > sizeof pending) {
        consume(pending, used);
        used = 0;
    }
    memcpy(pending + used, buf, len);
    used += len;
}

#ifdef RUN
void consume(const char *text, unsigned size) { (void)text, (void)size; }
int main(void) { static char piece[40]; parse_piece(piece, sizeof piece); return 0; }
#endif
