/* Two kinds of callback share one table, so a string's callers include one that passes a number. */
#include <string.h>

static char kept[16];
static void on_text(const char *text) { strcpy(kept, text); }
static void on_number(int n) { kept[0] = (char)n; }

static void (*table[])() = {on_text, on_number};

void post_number(int kind, int n) { ((void (*)(int))table[kind & 1])(n); }
