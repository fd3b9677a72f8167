/* A received line is cut into words. Fifteen characters hold eight at most. */
#include <string.h>
void uart_read(char *into, unsigned size);
void execute(int count, char **words);
#ifdef DEFECT
enum { WORDS = 7 };
#else
enum { WORDS = 8 };
#endif

void serve(void)
{
    char line[16], *words[WORDS];
    int count = 0;
    uart_read(line, sizeof line);
    line[15] = 0;
    for (char *word = strtok(line, " "); word; word = strtok(NULL, " "))
        words[count++] = word;
    execute(count, words);
}

#ifdef RUN
void uart_read(char *into, unsigned size) { memcpy(into, "a b c d e f g h", size); }
void execute(int count, char **words) { (void)count, (void)words; }
int main(void) { serve(); return 0; }
#endif
