/* An NMEA parser records where each field starts. */
#include <stdint.h>
#define MAX_FIELDS 12
struct nmea {
    char text[83];
    uint8_t start[MAX_FIELDS];
    uint8_t len, nfields;
};
static struct nmea gps;
static int nmea_step(struct nmea *p, char c)
{
    if (c == '$') {
        p->len = p->nfields = 0;
        return 0;
    }
    if (c == '*') {
        p->text[p->len] = 0;
        return 1;
    }
    if (p->len >= sizeof p->text - 1)
        return -1;
    if (c == ',') {
#ifdef DEFECT
        if (p->nfields > MAX_FIELDS)
#else
        if (p->nfields >= MAX_FIELDS)
#endif
            return -1;
        p->start[p->nfields++] = p->len + 1;
        c = 0;
    }
    p->text[p->len++] = c;
    return 0;
}
int gps_byte(char c) { return nmea_step(&gps, c); }
#ifdef RUN
int main(void)
{
    gps_byte('$'); for (int i = 0; i < 100; i++) gps_byte(i & 1 ? ',' : 'a'); gps_byte('*');
    return 0;
}
#endif
