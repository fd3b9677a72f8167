/* A menu keeps a stack of the pages entered and a selection in each. */
#include <stdint.h>
#define MAX_DEPTH 4
enum key { KEY_NEXT, KEY_ENTER, KEY_BACK };
struct level { uint8_t page, item; };
static struct level stack[MAX_DEPTH];
static struct level *top = stack;
void draw(uint8_t page, uint8_t item);
void menu_key(enum key k)
{
    switch (k) {
    case KEY_NEXT:
        top->item = (top->item + 1) % 6;
        break;
    case KEY_ENTER:
#ifdef DEFECT
        if (top != &stack[MAX_DEPTH]) {
#else
        if (top != &stack[MAX_DEPTH - 1]) {
#endif
            top[1].page = top->item;
            top++;
            top->item = 0;
        }
        break;
    case KEY_BACK:
        if (top != stack)
            top--;
        break;
    }
    draw(top->page, top->item);
}
#ifdef RUN
void draw(uint8_t p, uint8_t i) { (void)p; (void)i; }
int main(void)
{
    for (int i = 0; i < 6; i++) menu_key(KEY_ENTER); for (int i = 0; i < 6; i++) menu_key(KEY_BACK);
    return 0;
}
#endif
