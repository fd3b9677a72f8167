/* Two parameters may be one instance. */
typedef struct { int d[4]; unsigned n; } bag_t;
void bag_init(bag_t *b) { b->n = 0; }
void bag_mark(bag_t *b) { b->d[b->n] = 1; }
void bag_both(bag_t *a, bag_t *b)
{
    if (a->n < 3 && b->n < 3) {
        a->n++;
#ifdef DEFECT
        b->n++;
#endif
    }
}
#ifdef RUN
int main(void) { static bag_t b; bag_init(&b); for (int i = 0; i < 3; i++) bag_both(&b, &b); bag_mark(&b); return 0; }
#endif
