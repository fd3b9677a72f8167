/* A list doubles its block when it is full. */
#include <stdlib.h>
struct list { int *item; unsigned short count, room; };
void list_init(struct list *l) { l->item = NULL; l->count = l->room = 0; }
int list_add(struct list *l, int x)
{
    if (l->count == l->room) {
        if (l->room > 1000)
            return -1;
        unsigned short room = l->room ? 2 * l->room : 4;
#ifdef DEFECT
        int *item = realloc(l->item, room * sizeof(short));
#else
        int *item = realloc(l->item, room * sizeof *item);
#endif
        if (!item)
            return -1;
        l->item = item;
        l->room = room;
    }
    l->item[l->count++] = x;
    return 0;
}
#ifdef RUN
int main(void) { struct list l; list_init(&l); for (int i = 0; i < 20; i++) list_add(&l, i); free(l.item); return 0; }
#endif
