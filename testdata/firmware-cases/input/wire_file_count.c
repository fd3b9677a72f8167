/* A count in a file's header fills a table. */
#include <stdint.h>
#include <stdio.h>
struct bank { uint32_t voices; uint16_t pitch[24]; };

int bank_load(FILE *f, struct bank *b)
{
    if (fread(&b->voices, 4, 1, f) != 1)
        return -1;
#ifndef DEFECT
    if (b->voices > 24)
        return -1;
#endif
    for (uint32_t i = 0; i < b->voices; i++)
        b->pitch[i] = (uint16_t)getc(f);
    return 0;
}

#ifdef RUN
int main(void) { struct bank b; uint32_t n = 99; FILE *f = tmpfile(); fwrite(&n, 4, 1, f); rewind(f); return bank_load(f, &b); }
#endif
