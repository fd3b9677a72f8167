/* A record's length is not held against the length of the packet that it is in. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>
int parse_sum(const uint8_t *packet, size_t len)
{
    int sum = 0;
    if (len < 2)
        return -1;
    size_t n = packet[1];
#ifndef DEFECT
    if (n > len - 2)
        return -1;
#endif
    for (size_t i = 0; i < n; i++)
        sum += packet[2 + i];
    return sum;
}

#ifdef RUN
int main(void) { uint8_t b[4] = {0, 9}; parse_sum(b, 4); return 0; }
#endif
