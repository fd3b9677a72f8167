/* An instance is erased to all ones. */
#include <stdint.h>
#include <string.h>
static struct { uint8_t at; uint8_t d[4]; } r[2];
void put(int i) { i &= 1; r[i].d[r[i].at] = 1; r[i].at = (r[i].at + 1) % 4; }
#ifdef DEFECT
void erase(void) { memset(r, 4, sizeof r); }
#else
void erase(void) { memset(r, 0, sizeof r); }
#endif
#ifdef RUN
int main(void) { erase(); put(1); return 0; }
#endif
