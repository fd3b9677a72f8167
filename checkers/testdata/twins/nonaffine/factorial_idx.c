/* Marks the factorials. */
#ifdef DEFECT
static char t[720];
#else
static char t[721];
#endif
int main(void) { int f = 1; for (int i = 1; i <= 6; i++) { f *= i; t[f] = 1; } return 0; }
