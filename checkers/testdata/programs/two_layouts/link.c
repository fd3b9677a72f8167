#define LINK_COUNTS
#include "link.h"

void link_open(struct link *l, char *name)
{
    l->up = 1;
    name[3] = 0;
}

int depths[QUEUES];
int stale[2];
