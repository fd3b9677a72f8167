/* A queue keeps its first place and a count. */
#include <stdbool.h>
static struct { int event[6]; unsigned first, count; } q;
bool post(int e)
{
    if (q.count == 6)
        return false;
    unsigned at = q.first + q.count;
#ifdef DEFECT
    if (at > 6)
#else
    if (at >= 6)
#endif
        at -= 6;
    q.event[at] = e;
    q.count++;
    return true;
}
bool next(int *e)
{
    if (!q.count)
        return false;
    *e = q.event[q.first];
    q.first = q.first == 5 ? 0 : q.first + 1;
    q.count--;
    return true;
}
#ifdef RUN
int main(void) { int e; post(1); for (int i = 0; i < 20; i++) { post(1); next(&e); } return 0; }
#endif
