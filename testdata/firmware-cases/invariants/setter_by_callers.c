/* A private setter stores what it is given, and one of its callers gives too much. */
static int gain[4];
static unsigned preset;
void beep(void);
static void choose(unsigned p)
{
    for (int i = 0; i < 2; i++)
        beep();
    preset = p;
}
void key_a(void) { choose(1); }
#ifdef DEFECT
void key_b(unsigned k) { if (k <= 4) choose(k); }
#else
void key_b(unsigned k) { if (k < 4) choose(k); }
#endif
int current(void) { return gain[preset]; }
#ifdef RUN
void beep(void) { }
int main(void) { key_b(4); current(); return 0; }
#endif
