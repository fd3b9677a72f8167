/* A digest gathers its input into blocks. */
#include <stdint.h>
#include <string.h>
typedef struct { uint32_t h; uint8_t block[64]; unsigned fill; } digest_t;
static void compress(digest_t *d) { for (int i = 0; i < 64; i++) d->h = d->h * 31 + d->block[i]; }
void digest_init(digest_t *d) { memset(d, 0, sizeof *d); }
void digest_update(digest_t *d, const uint8_t *p, unsigned n)
{
    for (unsigned i = 0; i < n; i++) {
        d->block[d->fill++] = p[i];
        if (d->fill == 64) {
            compress(d);
            d->fill = 0;
        }
    }
}
uint32_t digest_final(digest_t *d)
{
    d->block[d->fill] = 0x80;
#ifdef DEFECT
    memset(d->block + d->fill + 1, 0, 64 - d->fill);
#else
    memset(d->block + d->fill + 1, 0, 63 - d->fill);
#endif
    compress(d);
    return d->h;
}
#ifdef RUN
int main(void) { digest_t d; uint8_t m[70] = {0}; digest_init(&d); digest_update(&d, m, 70); d.block[0] = 0; digest_final(&d); return d.fill != 6 ? *(volatile int *)0 : 0; }
#endif
