/* A local instance is made with a position that is outside. */
typedef struct { int d[4]; unsigned at; } ring_t;
void ring_init(ring_t *r) { r->at = 0; }
void ring_put(ring_t *r)
{
    for (int i = 0; i < 2; i++) {
        r->d[r->at] = 1;
        r->at = (r->at + 1) % 4;
    }
}
void once(void)
{
#ifdef DEFECT
    ring_t r = {.at = 4};
#else
    ring_t r = {.at = 3};
#endif
    ring_put(&r);
}
#ifdef RUN
int main(void) { once(); return 0; }
#endif
