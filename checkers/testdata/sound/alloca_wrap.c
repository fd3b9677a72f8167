// flags: --strict
// The size that is passed to alloca may wrap.
#include <alloca.h>

static volatile unsigned count = 0x40000001;

int main(void)
{
    unsigned n = count;
    if (n < 2)
        return 0;
    int *scratch = alloca(n * 4u);
    scratch[1] = 0; // want `warning: `
}
