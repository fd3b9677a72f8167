/* A handle's state is overwritten through the void pointer. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
struct state { uint8_t at, z[4], end; };
static void *shared;
static void *create(void) { struct state *s = calloc(1, sizeof *s); for (int i = 0; i < 2; i++) s->z[i] = 0; return s; }
void echo_init(void) { shared = create(); }
void echo_run(void) { struct state *s = shared; s->z[s->at] = 1; s->at = (s->at + 1) % 4; }
#ifdef DEFECT
void echo_wipe(void) { memset(shared, 9, 1); }
#else
void echo_wipe(void) {  }
#endif
#ifdef RUN
int main(void) { echo_init(); echo_wipe(); echo_run(); return 0; }
#endif
