// A buffer that is too short is reported where it is passed, and not again at each use.
struct delay { float *line; int size; };

void delay_init(struct delay *d, float *line, int size)
{
    d->line = line;
    d->size = size;
    for (int i = 0; i < size; i++)
        line[i] = 0;
}

float delay_sum(const struct delay *d)
{
    float sum = 0;
    for (int i = 0; i < d->size; i++)
        sum += d->line[i];
    return sum;
}

int main(void)
{
    static float line[15];
    struct delay d;
    delay_init(&d, line, 16); // want `error: delay_init writes 1 element past the end of line`
    return delay_sum(&d) > 0;
}
