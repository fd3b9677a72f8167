/* Walks a table of registers to its terminator. */
#ifdef DEFECT
static const struct { int id, value; } regs[] = {{1, 5}, {2, 6}, {7, 9}, {3, 0}};
#else
static const struct { int id, value; } regs[] = {{1, 5}, {2, 6}, {7, 9}, {0, 0}};
#endif
int main(void) { int s = 0; for (int i = 0; regs[i].id; i++) s += regs[i].value; return s == 1; }
