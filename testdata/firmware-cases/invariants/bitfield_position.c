/* A position is a bit-field beside a flag. */
static struct { unsigned on : 1, at : 3; } s;
#ifdef DEFECT
static int t[6];
#else
static int t[8];
#endif
void put(void) { t[s.at] = 1; s.at++; }
void toggle(void) { s.on = !s.on; }
#ifdef RUN
int main(void) { for (int i = 0; i < 20; i++) put(); return 0; }
#endif
