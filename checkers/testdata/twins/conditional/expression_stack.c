/* Evaluates a program on a stack with checked depth. */
static volatile int op = 0;

static int evaluate(int steps)
{
    int stack[8], *sp = stack;
    while (steps--) {
        if (op == 0) {
#ifdef DEFECT
            if (sp > stack + 8)
#else
            if (sp == stack + 8)
#endif
                return -1;
            *sp++ = steps;
        } else {
            if (sp - stack < 2)
                return -1;
            sp--;
            sp[-1] += sp[0];
        }
    }
    return sp > stack ? sp[-1] : 0;
}

int main(void) { return evaluate(50) == 12345; }
