/* A helper copies the name that its caller spells out. */
#include <stdio.h>
#include <string.h>
struct device { char name[8]; int id; };
static struct device devices[2];
void set_name(struct device *d, const char *name) { strcpy(d->name, name); }
int main(void)
{
    set_name(&devices[0], "mic");
#ifdef DEFECT
    set_name(&devices[1], "headphones");
#else
    set_name(&devices[1], "phones");
#endif
    return 0;
}
