/* A line arrives in bursts. The inner loop stores a byte first, and tests its place afterwards. */
int key_waiting(void);
int next_key(void);
void execute(const char *line);

void edit_line(void)
{
    char line[64] = {0};
    int at = 0;
    do {
        if (key_waiting()) {
#ifdef DEFECT
            while ((line[at] = (char)next_key()) != 0 && at < 64)
#else
            while (at < 64 && (line[at] = (char)next_key()) != 0)
#endif
                at++;
        }
        if (at > 0 && line[at - 1] == '\r')
            break;
    } while (at < 64);
    execute(line);
}

#ifdef RUN
int key_waiting(void) { return 1; }
int next_key(void) { return 'a'; }
void execute(const char *line) { (void)line; }
int main(void) { edit_line(); return 0; }
#endif
