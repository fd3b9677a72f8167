/* An instance is restored from stored bytes. */
#include <stdint.h>
#include <string.h>
typedef struct { uint8_t at; uint8_t d[4]; } ring_t;
void ring_init(ring_t *r) { r->at = 0; }
void ring_put(ring_t *r) { r->d[r->at] = 1; r->at = (r->at + 1) % 4; }
#ifdef DEFECT
void ring_restore(ring_t *r, const uint8_t *saved) { memcpy(r, saved, 4); }
#else
void ring_restore(ring_t *r, const uint8_t *saved) { memcpy(r->d, saved, 4); }
#endif
#ifdef RUN
int main(void) { static ring_t r; uint8_t s[4] = {4}; ring_restore(&r, s); ring_put(&r); return 0; }
#endif
