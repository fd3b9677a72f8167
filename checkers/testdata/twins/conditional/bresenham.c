/* Draws a shallow line. */
enum { W = 50, H = 20 };
static char canvas[W * H];

static void line(char *p, int dx, int dy)
{
    int error = 0;
    for (int x = 0; x <= dx; x++) {
        *p++ = 1;
        error += dy;
        if (error >= dx) {
            error -= dx;
            p += W;
        }
    }
}

#ifdef DEFECT
int main(void) { line(canvas, W - 1, H); return 0; }
#else
int main(void) { line(canvas, W - 1, H - 1); return 0; }
#endif
