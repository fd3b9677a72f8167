/* An instance is copied while its position is past the end. */
typedef struct { int d[4]; unsigned at; } ring_t;
static ring_t rings[2];
void use(int i) { rings[i & 1].d[rings[i & 1].at] = 1; }
void step(int i)
{
    ring_t *r = &rings[i & 1];
    r->at++;
#ifdef DEFECT
    rings[!(i & 1)] = *r;
#endif
    if (r->at >= 4)
        r->at = 0;
}
#ifdef RUN
int main(void) { for (int i = 0; i < 4; i++) step(0); use(1); return 0; }
#endif
