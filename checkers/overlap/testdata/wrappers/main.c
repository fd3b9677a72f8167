// flags: --strict
#include "kernels.h"

static short work[128], line[96], input[32];
static struct delay delay;

int main(void)
{
    stage(work + 64, work, 64);
    stage(work + 60, work, 64); // want `error: dst and src, .* overlap in work.*kernels.c:15: the call is here`
    delay_init(&delay, line, 32);
    delay_feed(&delay, input, 32);
    delay_feed(&delay, line, 32);
    delay_feed(&delay, line + 1, 32); // want `error: .* memcpy overlap in line`
    delay_advance(&delay, 32);
    delay_advance(&delay, 31); // want `error: .* memcpy overlap in line.*kernels.c:26: the copy is here`
    return 0;
}
