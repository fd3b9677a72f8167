/* Copies a constant string. */
#include <string.h>
static const char msg[] = "temperature";
#ifdef DEFECT
static char out[11];
#else
static char out[12];
#endif
static void copy(char *d, const char *s) { while ((*d++ = *s++)) ; }
int main(void) { copy(out, msg); return 0; }
