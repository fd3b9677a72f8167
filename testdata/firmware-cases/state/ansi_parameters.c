/* A terminal's escape parser collects numeric parameters. */
#include <stdint.h>
#include <string.h>
#define NPARAM 4
typedef struct { enum { TEXT, ESC, CSI } mode; int idx; uint16_t param[NPARAM]; } term_t;
static term_t term;
void term_command(char c, const uint16_t *p, int n);
static void term_feed(term_t *t, char c)
{
    switch (t->mode) {
    case TEXT:
        if (c == 27)
            t->mode = ESC;
        break;
    case ESC:
        t->mode = c == '[' ? CSI : TEXT;
        t->idx = 0;
        memset(t->param, 0, sizeof t->param);
        break;
    case CSI:
        if (c >= '0' && c <= '9') {
            t->param[t->idx] = t->param[t->idx] * 10 + (c - '0');
        } else if (c == ';') {
#ifdef DEFECT
            if (t->idx++ == NPARAM)
#else
            if (++t->idx == NPARAM)
#endif
                t->mode = TEXT;
        } else {
            term_command(c, t->param, t->idx + 1);
            t->mode = TEXT;
        }
        break;
    }
}
void term_putc(char c) { term_feed(&term, c); }
#ifdef RUN
void term_command(char c, const uint16_t *p, int n) {}
int main(void)
{
    for (const char *s = "\033[1;2H\033[1;2;3;4;5;6m"; *s; s++) term_putc(*s);
    return 0;
}
#endif
