struct link {
    int id;
#ifdef LINK_COUNTS
    int sent, lost;
#endif
    int up;
};

void link_open(struct link *l, char *name);

#ifdef LINK_COUNTS
#define QUEUES 2
#else
#define QUEUES 4
#endif

extern int depths[QUEUES];
