/* Notes where each field of a sentence starts. */
static volatile char rx = ',';
static char sentence[82];
static char *fields[12];

static int split(char *s, int n, char **out, int room)
{
    int count = 0;
    out[count++] = s;
    for (int i = 0; i < n - 1; i++)
#ifdef DEFECT
        if (rx == ',' && count <= room) {
#else
        if (rx == ',' && count < room) {
#endif
            s[i] = 0;
            out[count++] = s + i + 1;
        }
    return count;
}

int main(void) { return split(sentence, 82, fields, 12) == 0; }
