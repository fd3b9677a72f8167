package alias

import "strings"

// inLibrary reports whether a function that has no body belongs to the C library
// or the compiler. Such a function knows nothing of the program's names.
func inLibrary(name string) bool {
	if strings.HasPrefix(name, "__") || library[name] {
		return true
	}
	// Mathematical functions come in float and long double too.
	last := len(name) - 1
	return last > 0 && (name[last] == 'f' || name[last] == 'l') && library[name[:last]]
}

var library = wordSet(`
	abort abs aligned_alloc atexit at_quick_exit atof atoi atol atoll bsearch calloc div exit _Exit
	free getenv labs ldiv llabs lldiv malloc mblen mbstowcs mbtowc qsort quick_exit rand realloc srand
	strtod strtof strtol strtold strtoll strtoul strtoull system wcstombs wctomb

	clearerr fclose feof ferror fflush fgetc fgetpos fgets fopen fprintf fputc fputs fread freopen
	fscanf fseek fsetpos ftell fwrite getc getchar gets perror printf putc putchar puts remove rename
	rewind scanf setbuf setvbuf snprintf sprintf sscanf tmpfile tmpnam ungetc vfprintf vfscanf vprintf
	vscanf vsnprintf vsprintf vsscanf

	memchr memcmp memcpy memmove memset strcat strchr strcmp strcoll strcpy strcspn strdup strerror
	strlen strncat strncmp strncpy strndup strnlen strpbrk strrchr strspn strstr strtok strxfrm

	isalnum isalpha isblank iscntrl isdigit isgraph islower isprint ispunct isspace isupper isxdigit
	tolower toupper

	acos acosh asin asinh atan atan2 atanh cbrt ceil copysign cos cosh erf erfc exp exp2 expm1 fabs fdim
	floor fma fmax fmin fmod frexp hypot ilogb ldexp lgamma llrint llround log log10 log1p log2 logb
	lrint lround modf nan nearbyint nextafter pow remainder remquo rint round scalbn sin sinh sqrt tan
	tanh tgamma trunc

	asctime clock ctime difftime gmtime localtime mktime strftime time
	localeconv longjmp raise setjmp setlocale signal`)

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for w := range strings.FieldsSeq(words) {
		set[w] = true
	}
	return set
}
