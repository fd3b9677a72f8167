/* An accessor hands out the address of a field. */
typedef struct { int d[4]; unsigned at, spare; } ring_t;
static ring_t rings[2];
#ifdef DEFECT
unsigned *ring_knob(ring_t *r) { return &r->at; }
#else
unsigned *ring_knob(ring_t *r) { return &r->spare; }
#endif
void put(int i) { ring_t *r = &rings[i & 1]; r->d[r->at] = 1; r->at = (r->at + 1) % 4; }
void tune(int i) { *ring_knob(&rings[i & 1]) = 4; }
#ifdef RUN
int main(void) { tune(1); put(1); return 0; }
#endif
