/* A helper has checked that the value lies before the end. That says nothing of the first byte of an empty one. */
#include <stddef.h>
#include <stdint.h>

int field_size(const uint8_t **at, const uint8_t *end, size_t *size)
{
    if (end - *at < 1)
        return -1;
    if (**at < 0xfd) {
        *size = **at;
        *at += 1;
    } else if (**at == 0xfd) {
        if (end - *at < 2)
            return -2;
        *size = (*at)[1];
        *at += 2;
    } else if (**at == 0xfe) {
        if (end - *at < 3)
            return -3;
        *size = (*at)[1] | (size_t)(*at)[2] << 8;
        *at += 3;
    } else {
        if (end - *at < 4)
            return -4;
        *size = (*at)[1] | (size_t)(*at)[2] << 8 | (size_t)(*at)[3] << 16;
        *at += 4;
    }
    return *size > (size_t)(end - *at) ? -5 : 0;
}

int field_open(const uint8_t **at, const uint8_t *end, uint8_t kind, size_t *size)
{
    if (end - *at < 1)
        return -1;
    if (**at != kind)
        return -6;
    ++*at;
    return field_size(at, end, size);
}

int field_flag(const uint8_t **at, const uint8_t *end, int *flag)
{
    size_t size;
    int status = field_open(at, end, 7, &size);
    if (status != 0)
        return status;
#ifdef DEFECT
    if (size > 1)
#else
    if (size != 1)
#endif
        return -7;
    *flag = **at & 1;
    *at += size;
    return 0;
}

#ifdef RUN
int main(void)
{
    uint8_t empty[2] = {7, 0};
    const uint8_t *at = empty;
    int flag;
    field_flag(&at, empty + 2, &flag);
    return 0;
}
#endif
