/* A pointer is moved to a shorter buffer and keeps its length. */
#include <stdlib.h>
static char *text;
static unsigned length;
void text_new(unsigned char n) { free(text); text = malloc(n); length = n; }
#ifdef DEFECT
void text_shrink(void) { free(text); text = malloc(1);  }
#else
void text_shrink(void) { free(text); text = malloc(1); length = 1; }
#endif
void text_clear(void) { for (unsigned i = 0; i < length; i++) text[i] = 0; }
#ifdef RUN
int main(void) { text_new(9); text_shrink(); text_clear(); return 0; }
#endif
