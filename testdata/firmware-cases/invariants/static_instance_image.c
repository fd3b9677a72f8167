/* One instance starts outside. */
typedef struct { int d[4]; unsigned at; } ring_t;
#ifdef DEFECT
static ring_t rings[3] = {[2] = {.at = 4}};
#else
static ring_t rings[3] = {[2] = {.at = 3}};
#endif
void put(unsigned i)
{
    ring_t *r = &rings[i % 3];
    r->d[r->at] = 1;
    r->at = (r->at + 1) % 4;
}
#ifdef RUN
int main(void) { put(2); return 0; }
#endif
