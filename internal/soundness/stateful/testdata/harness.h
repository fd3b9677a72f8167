/* Runs generated modules under random schedules, and prints the least and the
 * greatest index of each access. No array is really touched. */
#include <setjmp.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { SITES = 64, SCHEDULES = 24, FUEL = 1500 };

struct entry {
    void (*run)(uint8_t);
    bool interrupts;
};

static const struct entry *entries;
static int entry_count, fuel, sum, favourite, eagerness;
static bool masked;
static uint8_t usual, element;
static uint32_t chance;
static jmp_buf stop;
static struct { bool used; long long lo, hi; } spans[SITES];

#define AT(site, index) (*note(site, index))
#define DR datum()
#define pause() (tick(), interrupt())

static unsigned below(unsigned n)
{
    chance = chance * 1664525 + 1013904223;
    return (chance >> 12) % n;
}

static uint8_t *note(int site, long long index)
{
    if (!spans[site].used || index < spans[site].lo)
        spans[site].lo = index;
    if (!spans[site].used || index > spans[site].hi)
        spans[site].hi = index;
    spans[site].used = true;
    return &element;
}

/* Most data lie near the constants of the modules. */
static uint8_t datum(void)
{
    switch (below(8)) {
    case 0: return 126;
    case 1: return below(256);
    case 2: case 3: return below(19);
    default: return usual;
    }
}

static void tick(void)
{
    if (--fuel <= 0)
        longjmp(stop, 1);
}

/* A schedule favours one entry for a while, so that counts get far. */
static const struct entry *choose(void)
{
    if (below(40) == 0)
        favourite = 1 + below(entry_count - 1);
    return &entries[below(4) < eagerness ? favourite : 1 + below(entry_count - 1)];
}

/* Handlers and callbacks do not nest, and wait until the module is set up. */
static void interrupt(void)
{
    while (!masked && below(3) != 0) {
        const struct entry *e = choose();
        if (e->interrupts) {
            tick();
            masked = true;
            e->run(datum());
            masked = false;
        }
    }
}

static void run_once(void)
{
    masked = true;
    entries[0].run(0);
    if (setjmp(stop))
        return;
    for (;;) {
        const struct entry *e = choose();
        tick();
        masked = e->interrupts;
        e->run(datum());
    }
}

/* The first entry sets the module up. Prints the module, the site and its span. */
static void run_all(int module, const struct entry *list, int count)
{
    entries = list, entry_count = count, chance = 1;
    for (int i = 0; i < SCHEDULES; i++) {
        fuel = FUEL, favourite = 1 + below(count - 1), eagerness = i % 5, usual = below(19);
        run_once();
    }
    for (int site = 0; site < SITES; site++) {
        if (spans[site].used)
            printf("%d %d %lld %lld\n", module, site, spans[site].lo, spans[site].hi);
        spans[site].used = false;
    }
}
