/* A table of functions is called by state, and they share the position. */
#include <stdint.h>
static uint8_t state, left, at, body[6];
#ifdef DEFECT
static void on_length(uint8_t c) { if (c >= 1 && c <= 7) { left = c; at = 0; state = 1; } }
#else
static void on_length(uint8_t c) { if (c >= 1 && c <= 6) { left = c; at = 0; state = 1; } }
#endif
static void on_body(uint8_t c) { body[at++] = c; if (--left == 0) state = 0; }
static void (*const step[])(uint8_t) = {on_length, on_body};
void feed(uint8_t c) { step[state](c); }
#ifdef RUN
int main(void) { for (int i = 0; i < 20; i++) feed(7); return 0; }
#endif
