#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include "check.h"

static inline int32_t take_pair(const int16_t **p)
{
    int32_t pair;
    memcpy(&pair, *p, 4);
    *p += 2;
    return pair;
}

static int trace(int n, int m[n][n])
{
    int sum = 0;
    for (int i = 0; i < n; i++)
        sum += m[i][i];
    return sum;
}

int main(void)
{
    const int16_t samples[] = {1, 0, 2, 1}, *p = samples;
    CHECK(take_pair(&p) == 1 && take_pair(&p) == 0x10002 && p == samples + 4);

    for (int n = 1; n < 4; n++) {
        int side = n, m[side][side];
        side = 100;
        for (int i = 0; i < n * n; i++)
            m[i / n][i % n] = i;
        CHECK(sizeof m == n * n * sizeof(int) && &m[n] - m == n);
        CHECK(trace(n, m) == n * (n * n - 1) / 2);
    }

    short *zeros = calloc(4, sizeof *zeros);
    char *text = __builtin_alloca(12);
    CHECK(zeros[3] == 0);
    free(zeros);
    memset(text, 'x', 12);
    CHECK(strcat(strcpy(text, "ab"), "cd") == text && strlen(text) == 4 && text[5] == 'x');
    strncat(text, "efgh", 2);
    CHECK(strcmp(text, "abcdef") == 0);
    memmove(text + 1, text, 7);
    CHECK(memcmp(text, "aabcdef", 8) == 0);
    strncpy(text, "q", 4);
    CHECK(text[0] == 'q' && text[3] == 0 && text[4] == 'd');
    CHECK(strcmp(strdup("copy"), "copy") == 0 && strnlen("long", 2) == 2);
    return 0;
}
