// flags: --strict
// A shift to the top and back makes the upper half of a nibble negative.
static int levels[16];
static volatile int input = 15;

int level(int code)
{
    int sum = 0;
    for (int i = 0; i < 2; i++)
        sum += levels[(code << 28) >> 28];
    return sum;
}

int main(void) { return level(input & 15); } // want `warning: .*levels`
