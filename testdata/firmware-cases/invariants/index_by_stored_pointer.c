/* A table of settings holds the address of an index. */
static int t[4];
static unsigned sel, other;
#ifdef DEFECT
static unsigned *const setting[] = {&other, &sel};
#else
static unsigned *const setting[] = {&other, &other};
#endif
void configure(unsigned which, unsigned value) { *setting[which & 1] = value; }
void next(void) { sel = (sel + 1) % 4; }
int get(void) { return t[sel]; }
#ifdef RUN
int main(void) { configure(1, 4); get(); return 0; }
#endif
