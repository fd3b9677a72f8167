/* Removes trailing blanks. */
static volatile int blank = 1;

static int trim(char *s, int n)
{
    char *end = s + n;
#ifdef DEFECT
    while (end >= s && blank)
#else
    while (end > s && blank)
#endif
        *--end = 0;
    return (int)(end - s);
}

int main(void)
{
    char line[24] = "";
    return trim(line, 24) == 99;
}
