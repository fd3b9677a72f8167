/* An index that a callee reads from an array of its own. The callee is too long to be
   inlined, so the caller knows the load only through the summary. */
int sink(int);
static int slots[4];

#define TEN(s) s s s s s s s s s s

static int pick(int a)
{
    int table[3] = {0, 1, 2};
    TEN(TEN(if (sink(a)) sink(a * 3 + 1);))
    return table[sink(0) & 1];
}

int use(int a) { return slots[pick(a)]; }
int again(int a) { return pick(a); }
