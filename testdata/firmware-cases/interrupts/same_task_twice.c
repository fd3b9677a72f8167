/* Two copies of one task test a count, yield, and use it. */
static int t[4];
static unsigned n;
void task_create(void (*)(void)), yield(void);
static void worker(void)
{
#ifndef DEFECT
    yield();
#endif
    if (n < 4) {
#ifdef DEFECT
        yield();
#endif
        t[n++] = 1;
    }
}
int main(void)
{
    for (int i = 0; i < 5; i++)
        task_create(worker);
    return 0;
}
#ifdef RUN
static int more = 4;
void task_create(void (*f)(void)) { f(); }
void yield(void) { if (more-- > 0) worker(); }
#endif
