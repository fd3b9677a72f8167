/* Runs generated programs on endless arrays, and prints what each access touched.
 *
 * A program's pointers are never dereferenced. The top byte of an address names
 * the array and the rest is the offset, so an access is always charged to the
 * array that its pointer came from, however far it strays. */
#include <setjmp.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ARRAYS = 4, SITES = 1024, REACH = 1 << 16, FUEL = 20000, PATTERNS = 8 };
enum ending { FINISHED = 1, CUT_OFF, UNDEFINED };

#define ARRAY(k) ((uintptr_t)((k) + 1) << 56)
#define ACCESS(site, lvalue) (*(__typeof__(&(lvalue)))locate(site, &(lvalue), sizeof(lvalue)))
#define LIBRARY(site, call) (library_site = site, traced_##call)
#define ASSERT(holds) ((holds) ? (void)0 : siglongjmp(stop, FINISHED))

static sigjmp_buf stop;
static unsigned run_number, fuel, pattern, draws, data_arrays, library_site, used_count;
static struct span { unsigned run; int64_t lo, hi; } spans[SITES * ARRAYS];
static unsigned used[SITES * ARRAYS];
/* A byte gets its first value when a run first touches it. */
static _Alignas(8) uint8_t bytes[ARRAYS][2 * REACH];
static unsigned touched_in[ARRAYS][2 * REACH];

static uint8_t datum(uint32_t index)
{
    uint32_t hash = (index + 977 * pattern) * 2654435761u;
    hash = (hash ^ hash >> 15) * 2654435761u >> 24;
    draws++;
    switch (pattern) {
    case 0: return 0;
    case 1: return 0xff;
    case 2: return 1;
    case 3: return 2;
    case 4: return index & 1 ? 0 : 0xff;
    case 5: return index < 3 ? 0xff : 0;
    case 6: return hash & 1 ? 0 : hash;
    default: return hash;
    }
}

static uint8_t next_datum(void) { return datum(draws); }

static void tick(void)
{
    if (--fuel == 0)
        siglongjmp(stop, CUT_OFF);
}

static void *locate(unsigned site, const void *p, uint64_t size)
{
    uint64_t k = (((uintptr_t)p + ((uint64_t)1 << 55)) >> 56) - 1;
    int64_t lo = (int64_t)((uintptr_t)p - ARRAY(k));
    if (k >= ARRAYS || site >= SITES)
        siglongjmp(stop, UNDEFINED);
    if (size == 0)
        return bytes;
    int64_t hi = lo + (int64_t)(size < 4 * REACH ? size : 4 * REACH);
    struct span *s = &spans[site * ARRAYS + k];
    if (s->run != run_number) {
        *s = (struct span){ run_number, lo, hi };
        used[used_count++] = site * ARRAYS + k;
    }
    s->lo = lo < s->lo ? lo : s->lo;
    s->hi = hi > s->hi ? hi : s->hi;
    if (lo < -REACH || hi > REACH || size / 16 >= fuel)
        siglongjmp(stop, CUT_OFF);
    fuel -= size / 16;
    for (int64_t i = lo + REACH; i < hi + REACH; i++)
        if (touched_in[k][i] != run_number) {
            touched_in[k][i] = run_number;
            bytes[k][i] = data_arrays >> k & 1 ? datum(i - REACH) : 0;
        }
    return &bytes[k][lo + REACH];
}

static void traced_memset(void *to, int value, size_t size) { memset(locate(library_site, to, size), value, size); }

static void traced_memmove(void *to, const void *from, size_t size)
{
    memmove(locate(library_site, to, size), locate(library_site + 1, from, size), size);
}

static void on_trap(int number) { siglongjmp(stop, UNDEFINED); }

static void catch_traps(void)
{
    struct sigaction action = { .sa_handler = on_trap, .sa_flags = SA_NODEFER };
    sigaction(SIGILL, &action, NULL);
    sigaction(SIGTRAP, &action, NULL);
    sigaction(SIGFPE, &action, NULL);
}

static enum ending run_once(int (*root)(int, int), int n, int m)
{
    run_number++, fuel = FUEL, draws = used_count = 0;
    switch (sigsetjmp(stop, 0)) {
    case 0: root(n, m); return FINISHED;
    case FINISHED: return FINISHED;
    case CUT_OFF: return CUT_OFF;
    default: return UNDEFINED;
    }
}

/* Prints a line for each run: the program, n, m, the ending, and then the site,
 * array, first byte and end of each span. The bits of inputs name the arrays that
 * hold data. A program that reads no data is run once for each point. */
static void run_all(int program, int (*root)(int, int), unsigned inputs, const int *points, int count)
{
    data_arrays = inputs;
    for (int i = 0; i < count; i++)
        for (pattern = 0; pattern < PATTERNS && (pattern == 0 || draws > 0); pattern++) {
            int n = points[2 * i], m = points[2 * i + 1];
            printf("%d %d %d %d", program, n, m, run_once(root, n, m));
            for (unsigned j = 0; j < used_count; j++)
                printf(" %u %u %lld %lld", used[j] / ARRAYS, used[j] % ARRAYS, (long long)spans[used[j]].lo, (long long)spans[used[j]].hi);
            putchar('\n');
        }
}
