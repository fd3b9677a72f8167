/* Two tasks share a stack under a lock. */
static int job[4];
static unsigned jobs;
void lock(void), unlock(void), thread_create(void (*)(void));
static void producer(void)
{
    lock();
#ifdef DEFECT
    if (jobs <= 4)
#else
    if (jobs < 4)
#endif
        job[jobs++] = 1;
    unlock();
}
static void consumer(void)
{
    lock();
    if (jobs)
        job[--jobs] = 0;
    unlock();
}
int main(void) { thread_create(producer); thread_create(consumer); return 0; }
#ifdef RUN
void lock(void) { }
void unlock(void) { }
void thread_create(void (*f)(void)) { for (int i = 0; i < 9; i++) f(); }
#endif
