struct link {
    int id;
#ifdef LINK_COUNTS
    int sent, lost;
#endif
    int up;
};

void link_open(struct link *l, char *name);
