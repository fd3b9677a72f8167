#include "check.h"

static int calls;
static int count(int v) { calls++; return v; }

static void duff(char *to, const char *from, int n)
{
    int rounds = (n + 3) / 4;
    switch (n % 4) {
    case 0: do { *to++ = *from++;
    case 3:      *to++ = *from++;
    case 2:      *to++ = *from++;
    case 1:      *to++ = *from++;
            } while (--rounds > 0);
    }
}

static int classify(int c)
{
    int r = 0;
    switch (c) {
    default: r += 100;
    case 1 ... 3: r += 1; break;
    case -1: return -1;
    }
    return r;
}

static int interpret(const unsigned char *code)
{
    static void *const ops[] = {&&inc, &&twice, &&end};
    int acc = 0;
    goto *ops[*code++];
inc:
    acc++;
    goto *ops[*code++];
twice:
    acc *= 2;
    goto *ops[*code++];
end:
    return acc;
}

static int order;
static void leave(int *p) { order = order * 10 + *p; }

static void scopes(void)
{
    int a __attribute__((cleanup(leave))) = 1;
    for (int i = 2; ; i++) {
        int b __attribute__((cleanup(leave))) = i;
        if (i == 2)
            continue;
        break;
    }
}

static int next(void) { static int n = 5; return n++; }

int main(void)
{
    CHECK(!(count(0) && count(1)) && calls == 1);
    CHECK((count(2) || count(3)) == 1 && calls == 2);
    CHECK(sizeof count(1) == sizeof(int) && calls == 2);
    for (int n = 1; n <= 9; n++) {
        char out[10] = {0};
        duff(out, "abcdefghi", n);
        CHECK(out[n - 1] == 'a' + n - 1 && out[n] == 0);
    }
    CHECK(classify(2) == 1 && classify(4) == 101 && classify(-1) == -1);
    CHECK(interpret((const unsigned char[]){0, 0, 1, 0, 2}) == 5);
    CHECK(({ int s = 0; for (int i = 0; i < 5; i++) { if (i == 1) continue; s += i; } s; }) == 9);
    int a = 1, b = 2;
    for (int i = 0; i < 3; i++) { int t = a; a = b; b = t; }
    CHECK(a == 2 && b == 1);
    scopes();
    CHECK(order == 231);
    int (*f)(void) = next;
    CHECK(f() == 5 && (*f)() == 6);
    return 0;
}
