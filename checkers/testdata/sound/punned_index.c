// flags: --strict
// An index is changed under another name: through a union, and through a cast.
struct header { int length, kind; };
struct point { int x, y; };
static union { unsigned short word; unsigned char bytes[2]; } id;
static struct header headers[4];
static int table[4];
static volatile int input;

void through_union(int which)
{
    id.word = 0;
    id.bytes[which & 1] = 4;
    table[id.word] = 1; // want `warning: .*table`
    id.word = 0;
}

int through_cast(void)
{
    int i = input & 3, j = input & 3;
    headers[i].length = 0;
    ((struct point *)&headers[j])->x = 4;
    return table[headers[i].length]; // want `warning: .*table`
}
