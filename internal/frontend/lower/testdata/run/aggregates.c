#include <stddef.h>
#include <stdint.h>
#include "check.h"

struct point { short x, y; };
enum mode { OFF, LOW, MID, HIGH };
struct flags { unsigned a : 3; int b : 4; unsigned : 0; enum mode m : 2; _Bool on : 1; };
struct shape {
    char name[4];
    struct point corner[2];
    union { uint16_t word; uint8_t bytes[2]; };
    const struct shape *next;
};
struct packed { char c; int32_t n; } __attribute__((packed));

static const struct shape shapes[] = {
    {"abcd", 1, 2, 3, 4, {0x0102}, &shapes[1]},
    {.corner[1].y = 9, .bytes = {7}, .name = "x"},
};
static int ranged[8] = {[1 ... 3] = 5, 6, [2] = 1};
static struct flags preset = {5, -3, HIGH, 1};
static const char *const words[] = {"zero", "one" + 1};
static int *const inner = &ranged[4];

static struct point moved(struct point p) { p.x += 10; return p; }

int main(void)
{
    CHECK(sizeof shapes / sizeof *shapes == 2);
    CHECK(shapes[0].name[3] == 'd' && shapes[0].corner[1].x == 3 && shapes[0].bytes[0] == 2);
    CHECK(shapes->next->corner[1].y == 9 && shapes->next->word == 7 && !shapes[1].next);
    CHECK(ranged[0] == 0 && ranged[2] == 1 && ranged[3] == 5 && *inner == 6);
    CHECK(words[1][0] == 'n');
    CHECK(preset.a == 5 && preset.b == -3 && preset.m == HIGH && preset.on);

    struct flags f = {.b = 7};
    CHECK((f.a = 9) == 1 && f.b == 7 && f.m == OFF);
    f.a -= 2;
    f.m = MID;
    CHECK(f.a == 7 && f.a - 8 < 0 && f.m == MID && f.b == 7);

    struct point p = {1, 2}, q = moved(p);
    CHECK(p.x == 1 && q.x == 11 && moved(q).y == 2);
    p = q.x > 5 ? q : p;
    CHECK(p.x == 11);
    struct point *literal = &(struct point){.y = p.x};
    CHECK(literal->x == 0 && literal->y == 11);

    for (int i = 0; i < 2; i++) {
        int fresh[20] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18};
        CHECK(fresh[17] == 18 && fresh[19] == 0);
        fresh[17] = fresh[19] = -1;
    }
    int grid[2][3] = {{1}, {4, p.y}};
    CHECK(grid[0][2] == 0 && grid[1][1] == 2 && &grid[1][0] - grid[0] == 3);
    CHECK(_Generic(shapes, struct shape *: 1, const struct shape *: 2, default: 3) == 2);
    CHECK(!__builtin_types_compatible_p(__typeof__(ranged), __typeof__(&ranged[0])));
    CHECK(!__builtin_types_compatible_p(short *, int *) && __builtin_types_compatible_p(const int, int));
    CHECK(offsetof(struct packed, n) == 1 && offsetof(struct shape, corner[1].y) == 10);
    return 0;
}
