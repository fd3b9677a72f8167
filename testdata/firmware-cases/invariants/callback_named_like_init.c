/* A library calls a function whose name sounds like a constructor's. */
static int t[4];
static unsigned n;
void stack_poll(void);
#ifdef DEFECT
void on_new_connection(int id) { n = 4; }
#else
void on_new_connection(int id) { n = 3; }
#endif
int main(void)
{
    n = 0;
    stack_poll();
    t[n] = 1;
    return 0;
}
#ifdef RUN
void stack_poll(void) { on_new_connection(1); }
#endif
