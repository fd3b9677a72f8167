/* Three offsets rotate through the roles of front, back and spare. */
#ifdef DEFECT
static int frames[3 * 20 - 1];
#else
static int frames[3 * 20];
#endif

int main(void)
{
    int front = 0, back = 20, spare = 40;
    for (int t = 0; t < 1000; t++) {
        for (int i = 0; i < 20; i++)
            frames[back + i] = frames[front + i];
        int old = front;
        front = back;
        back = spare;
        spare = old;
    }
    return 0;
}
