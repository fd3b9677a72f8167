/* A line editor inserts at a cursor that moves inside the text. */
#include <stdint.h>
#define LINE_LEN 32
static struct { unsigned len, cursor; char text[LINE_LEN]; } ed;
void run_line(const char *s, unsigned n);
void editor_key(int key)
{
    switch (key) {
    case 2:
        if (ed.cursor > 0)
            ed.cursor--;
        break;
    case 6:
        if (ed.cursor < ed.len)
            ed.cursor++;
        break;
    case '\r':
        run_line(ed.text, ed.len);
#ifdef DEFECT
        ed.len = 0;
#else
        ed.len = ed.cursor = 0;
#endif
        break;
    default:
        if (ed.len == LINE_LEN)
            break;
        for (unsigned i = ed.len; i > ed.cursor; i--)
            ed.text[i] = ed.text[i - 1];
        ed.text[ed.cursor++] = (char)key;
        ed.len++;
    }
}
#ifdef RUN
void run_line(const char *s, unsigned n) { (void)s; (void)n; }
int main(void)
{
    for (int k = 0; k < 3; k++) { for (int i = 0; i < 40; i++) editor_key('a'); editor_key(2); editor_key('\r'); }
    return 0;
}
#endif
