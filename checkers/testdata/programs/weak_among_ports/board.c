/* A default that each of two ports replaces, so that its name is linked to no body. */
static unsigned char serial[8];

__attribute__((weak)) int board_id(unsigned char *id, unsigned room)
{
    for (unsigned i = 0; i < room && i < sizeof serial; i++)
        id[i] = serial[i];
    return serial[id[0] & 7];
}
