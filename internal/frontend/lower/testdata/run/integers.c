#include <stdint.h>
#include <stdlib.h>
#include "check.h"

enum { FIRST = 3, SECOND, LESS = -2, AFTER };
static const int limit = 7;

static int old_style(c, s) unsigned char c; short s; { return c + s; }

int main(void)
{
    volatile uint8_t byte = 250;
    volatile int minus = -7;
    volatile unsigned one = 1;
    byte += 10;
    CHECK(byte == 4);
    CHECK(byte - 5 < 0);
    CHECK(minus / 2 == -3 && minus % 2 == -1 && minus >> 1 == -4);
    CHECK(minus > one);
    CHECK((long long)minus < one);
    CHECK(~byte == -5 && !byte == 0 && -one == (unsigned)-1);
    CHECK((int8_t)(byte + 200) == -52);
    CHECK((uint64_t)minus >> 60 == 15);
    _Bool flag = byte << 8;
    CHECK(flag == 1);
    flag++;
    CHECK(flag == 1);
    CHECK(SECOND == 4 && AFTER == -1 && limit == 7);
    CHECK((one ? minus : one) > 0);
    CHECK((minus ?: 5) == -7);
    CHECK((int)(minus * 0.5f) == -3);
    CHECK(abs(minus) == 7 && labs(-minus) == 7);
    CHECK(__builtin_popcount(byte + 3) == 3 && __builtin_ctz(8) == 3);
    CHECK(_Generic(byte + 1, int: 1, default: 0));
    CHECK(old_style(-1, 1) == 256);
    uint16_t most = 65535;
    CHECK((most + 1 == 0) == (sizeof(int) == 2));
    return 0;
}
