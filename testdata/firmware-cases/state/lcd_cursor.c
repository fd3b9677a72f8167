/* A character display's shadow keeps a row and a column and scrolls. */
#include <stdint.h>
#include <string.h>
#define ROWS 4
#define COLS 20
static char shadow[ROWS][COLS];
static struct { uint8_t row, col; } cur;
static void newline(void)
{
    cur.col = 0;
#ifdef DEFECT
    if (cur.row < ROWS) {
#else
    if (cur.row < ROWS - 1) {
#endif
        cur.row++;
        return;
    }
    for (int r = 1; r < ROWS; r++)
        memcpy(shadow[r - 1], shadow[r], COLS);
    memset(shadow[ROWS - 1], ' ', COLS);
}
void lcd_putc(char c)
{
    if (c == '\n') {
        newline();
        return;
    }
    if (cur.col == COLS)
        newline();
    shadow[cur.row][cur.col++] = c;
}
#ifdef RUN
int main(void)
{
    for (int i = 0; i < 150; i++) lcd_putc('x');
    return 0;
}
#endif
