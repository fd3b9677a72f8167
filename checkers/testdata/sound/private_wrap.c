// flags: --strict
// No caller can see to it that a private count is not zero.
static unsigned char count, queue[8];

void set_count(unsigned char n) { count = n; }

void replace_last(unsigned char value)
{
    unsigned char last = count - 1;
    if (count <= 8)
        queue[last] = value; // want `warning: .*queue`
}
