/* Faults that need only the program's own constants. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static int a[10], grid[3][4];
static char text[8];
struct frame { uint8_t head[4]; int length; uint8_t tail[1]; };
struct wide { int x, y, z; };

void past_end(void) { for (int i = 0; i <= 10; i++) a[i] = 0; } // want error bounds a 40\+4 of 40; at i=10
void up_to_end(void) { for (int i = 0; i < 10; i++) a[i] = 0; }
int before_start(void) { int *p = a + 2; return p[-3]; } // want error bounds a -4\+4 of 40
void unreachable(void) { int k = 10; if (k < 10) a[k] = 0; }
void member(struct frame *f) { f->head[4] = 0; } // want error bounds .*head 4\+1 of 4
void flexible(struct frame *f) { f->tail[4] = 0; }
void row(void) { grid[1][4] = 0; } // want error bounds grid\[1\] 16\+4 of 16
void flat(void) { int *p = &grid[0][0]; for (int i = 0; i < 12; i++) *p++ = 0; }
void small_for_cast(void) { ((struct wide *)text)->z = 0; } // want error bounds text 8\+4 of 8

void heap(void)
{
    short *p = malloc(10);
    if (p)
        p[5] = 0; // want error bounds alloc1 10\+2 of 10
    free(p);
}

void fill(void) { memset(a, 0, 41); } // want error bounds a 0\+41 of 40
void copy_string(void) { strcpy(text, "12345678"); } // want error bounds text 0\+9 of 8
void copy_short_string(void) { strcpy(text, "1234567"); }
size_t unterminated(void) { char s[2] = { 'a', 'b' }; return strlen(s); } // want error bounds s 0\+3 of 2
void overlapping(void) { memcpy(a, a + 1, 8); } // want error overlap a 4\+4
void moving(void) { memmove(a, a + 1, 8); }

static const uint8_t order[] = { 3, 9, 10 };
void through_table(void) { for (int i = 0; i < 3; i++) a[order[i]] = 0; } // want error bounds a 40

static int depth(int n) { return n ? depth(n - 1) + 1 : 0; }
void through_recursion(void) { a[depth(10)] = 0; } // want error bounds a 40

static int ten(void) { return 10; }
static int nine(void) { return 9; }
static int (*const choices[])(void) = { nine, ten };
void through_pointer(void) { a[choices[1]()] = 0; } // want error bounds a 40
void through_other_pointer(void) { a[choices[0]()] = 0; }

void wrapped_count(void)
{
    int *p = a;
    uint8_t left = 0;
    do
        *p++ = 0; // want error bounds a 40.*wrapped left
    while (--left);
}

void after_abort(void) { abort(); a[10] = 0; }
void fixed_address(void) { ((volatile int *)0x40000000)[1000] = 0; }
extern int unsized[];
void no_size(void) { unsized[1000] = 0; }

static void clear_after(unsigned size, unsigned used) { for (unsigned i = 0; i < size - used; i++) a[i] = 0; } // want error bounds a 40.*wrapped $
void wrapped_difference(void) { for (unsigned used = 0; used < 6; used++) clear_after(4, used); }

static void swap_bytes(unsigned char *x, unsigned char *y, int n)
{
    for (; n > 0; n--) {
        unsigned char t = *x;
        *x++ = *y;
        *y++ = t;
    }
}

void pointers_moved_in_bytes(void)
{
    int small[2], large[60], *p[2] = { large + 50, small };
    swap_bytes((unsigned char *)&p[0], (unsigned char *)&p[1], sizeof p[0]);
    p[1][9] = 0;
    p[0][2] = 0; // want error bounds small 8
}
