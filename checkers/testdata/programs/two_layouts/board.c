/* This file is of a build without the counts, so the body in sight is not the one that it gets. */
#include "link.h"

static struct link wired;
static char name[4], too_short[3];

void start(void) { link_open(&wired, name); }
void restart(struct link *l) { link_open(l, too_short); } // want `past the end of too_short`

void drain(void) { depths[QUEUES - 1] = 0; }

extern int stale[4];
void forget(void) { stale[3] = 0; } // want `past the end of stale`

static const int speeds[] = {
#ifdef FAST_CHIP
    100, 1000,
#endif
};

int least_speed(void) { return speeds[0]; }
