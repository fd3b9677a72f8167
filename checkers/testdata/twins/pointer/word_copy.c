/* Copies words while it can, then the bytes that remain. */
#include <stddef.h>
#include <stdint.h>
static uint32_t from[26];
static union { uint32_t align; uint8_t bytes[104]; } to;

static void copy(void *dst, const void *src, size_t n)
{
    uint32_t *d = dst;
    const uint32_t *s = src;
#ifdef DEFECT
    for (; n >= 3; n -= 4)
#else
    for (; n >= 4; n -= 4)
#endif
        *d++ = *s++;
    uint8_t *db = (uint8_t *)d;
    const uint8_t *sb = (const uint8_t *)s;
    while (n--)
        *db++ = *sb++;
}

int main(void) { copy(to.bytes, from, 103); return 0; }
