/* A machine takes its next state from a table. */
#include <stdint.h>
#ifdef DEFECT
static const uint8_t next[3][2] = {{0, 1}, {0, 2}, {3, 2}};
#else
static const uint8_t next[3][2] = {{0, 1}, {0, 2}, {0, 2}};
#endif
static uint8_t state;
void input(int level) { state = next[state][level != 0]; }
#ifdef RUN
int main(void) { input(1); input(1); input(0); input(0); return 0; }
#endif
