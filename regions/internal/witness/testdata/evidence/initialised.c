/* From start-up, a volatile holds its initialiser until the program turns to the outside. */
static int a[16];
static volatile int count = 17, slot = -1, position, ready;

void handler(void) { slot = 3, position = 1, ready = 1; }

int main(void)
{
    for (int i = 0; i < count; i++)
        a[i] = 0; // want warning bounds a 64.*count=17
    while (!ready) {}
    a[slot] = 0;
    return a[position - 1];
}
