/* An assertion is an assumption for the prover, so NDEBUG does not remove it
   and this definition replaces a toolchain's. */
#if __has_include_next(<assert.h>)
#include_next <assert.h>
#endif
#undef assert
#define assert(...) ((__VA_ARGS__) ? (void)0 : abort())
_Noreturn void abort(void);
