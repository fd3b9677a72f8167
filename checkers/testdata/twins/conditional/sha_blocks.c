/* Feeds a hash that buffers a partial block. */
#include <stdint.h>
#include <string.h>
struct hash { uint32_t total, used; uint8_t block[64]; uint32_t sum; };
static uint8_t message[300];

static void compress(struct hash *h, const uint8_t *b)
{
    for (int i = 0; i < 64; i++)
        h->sum += b[i];
}

static void update(struct hash *h, const uint8_t *p, uint32_t n)
{
    h->total += n;
    while (n) {
        uint32_t take = 64 - h->used;
        if (take > n)
            take = n;
        memcpy(h->block + h->used, p, take);
        h->used += take;
        p += take;
        n -= take;
        if (h->used == 64) {
            compress(h, h->block);
            h->used = 0;
        }
    }
}

int main(void)
{
    struct hash h = {0};
    update(&h, message, 10);
#ifdef DEFECT
    update(&h, message + 10, 291);
#else
    update(&h, message + 10, 290);
#endif
    return (int)h.sum;
}
