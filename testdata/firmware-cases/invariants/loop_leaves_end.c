/* A static is the counter of a loop, and is used afterwards. */
static int t[4];
static unsigned cursor;
void scan(int key)
{
#ifdef DEFECT
    for (cursor = 0; cursor < 4; cursor++)
#else
    for (cursor = 0; cursor < 3; cursor++)
#endif
        if (t[cursor] == key)
            break;
}
int current(void) { return t[cursor]; }
#ifdef RUN
int main(void) { scan(7); current(); return 0; }
#endif
