// flags: --strict
const unsigned char *refill(void);

int records(const unsigned char *p, int n)
{
    int sum = 0;
    while (n--) {
        sum += p[1]; // want `warning: this read is not proved.*p is given a new target in the loop`
        p = refill();
    }
    return sum;
}
