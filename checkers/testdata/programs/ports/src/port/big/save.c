/* Of the headers of this name, the port's own is meant. */
#include "frame.h"

void clear_big(struct frame *f)
{
    for (int i = 0; i < 16; i++)
        f->registers[i] = 0;
}
