/* The lengths given to memory and string functions. */
#include <stdio.h>
#include <string.h>

char small[8], large[16];
int words[4];
struct record { char name[8]; int id; };

void set(void) { memset(small, 0, 9); } // want `error: .* past the end of small`
void set_ok(void) { memset(small, 0, sizeof small); memset(small + 8, 0, 0); }
void set_scaled_twice(void) { memset(words, 0, sizeof words * sizeof(int)); } // want `error: .* past the end of words`
void set_offset(void) { memset(small + 1, 0, sizeof small); } // want `error: .* past the end of small`
void set_under(void) { memset(small - 1, 0, 2); } // want `error: .* before the start of small`
void set_negative(void) { int n = -1; memset(small, 0, n); } // want `error: .* past the end of small`
void copy_to(void) { memcpy(small, large, sizeof large); } // want `error: .* past the end of small`
void copy_from(void) { memcpy(large, small, sizeof large); } // want `error: .* past the end of small`
void copy_ok(void) { memcpy(large + 8, small, sizeof small); }
void copy_literal(void) { memcpy(large, "abc", 8); } // want `error: .* past the end`
void copy_scalar(void) { short x; memcpy(&x, words, sizeof(int)); } // want `error: .* past the end of x`
void copy_member(struct record *r) { memcpy(r->name, large, 12); } // want `error: .* past the end of .*name`
void copy_record_ok(struct record *r) { memcpy(r, large, sizeof *r); }
void move(void) { memmove(small + 1, small, 8); } // want `error: .* past the end of small`
void move_ok(void) { memmove(small + 1, small, 7); }
int compare(void) { return memcmp(small, large, 16); } // want `error: .* past the end of small`
int compare_ok(void) { return memcmp(small, large, 8) + strncmp(small, "ab", 16); }

void string(void) { strcpy(small, "12345678"); } // want `error: .* past the end of small`
void string_ok(void) { strcpy(small, "1234567"); }
void string_local(void) { char s[] = "0123456789"; strcpy(small, s); } // want `error: .* past the end of small`
void string_short_ok(void) { char s[32] = "012"; strcpy(small, s); }
void string_filled(void) { memset(large, 'a', 15); large[15] = 0; strcpy(small, large); } // want `error: .* past the end of small`
void string_given_ok(const char *s) { strcpy(small, s); }
void padded(const char *s) { strncpy(small, s, 9); } // want `error: .* past the end of small`
void padded_ok(void) { strncpy(large, "ab", sizeof large); }
void append(void) { strcpy(small, "1234"); strcat(small, "5678"); } // want `error: .* past the end of small`
void append_ok(void) { strcpy(small, "1234"); strcat(small, "567"); }
void append_limited(void) { small[0] = 0; strncat(small, "123456789", sizeof small); } // want `error: .* past the end of small`
void append_limited_ok(void) { small[0] = 0; strncat(small, "123456789", sizeof small - 1); }
size_t unterminated(void) { char s[3] = "abc"; return strlen(s); } // want `error: .* past the end of s`
size_t cut_short(void) { char s[4]; strncpy(s, "abcdef", 4); return strlen(s); } // want `error: .* past the end of s`
void last_of_empty(void) { char s[4] = ""; s[strlen(s) - 1] = 0; } // want `error: .* of s`

void print(void) { sprintf(small, "12345678"); } // want `error: .* past the end of small`
void print_string(void) { sprintf(small, "id=%s", "12345"); } // want `error: .* past the end of small`
void print_number(void) { sprintf(small, "%08x", 1); } // want `error: .* past the end of small`
void print_ok(void) { sprintf(small, "%d", 1234567); }
void print_limited(int x) { snprintf(small, 16, "%d", x); } // want `: .* past the end of small`
void print_limited_ok(int x) { snprintf(small, sizeof small, "%d", x); }
void line(FILE *f) { fgets(small, 16, f); } // want `: .* past the end of small`
void block(FILE *f) { fread(words, sizeof(int), sizeof words, f); } // want `: .* past the end of words`
void block_out(FILE *f) { fwrite(small, 1, 9, f); } // want `error: .* past the end of small`
void block_ok(FILE *f) { fread(words, sizeof(int), 4, f); fgets(small, 8, f); }
void print_percent_ok(int c) { sprintf(small, "%%%c%5d", c, 7); }
void print_width(int x) { sprintf(small, "%4d:%3u", x, x); } // want `error: .* past the end of small`
void print_cut_ok(int x) { sprintf(small, "%.3s%*d", "0123456789", 1, x); }
void inverted_length(size_t n) { if (n > sizeof small) memset(small, 0, n); } // want `error: .* past the end of small`
