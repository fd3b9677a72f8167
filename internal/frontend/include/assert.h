/* An assertion is an assumption for the prover, so NDEBUG does not remove it
   and this definition replaces a toolchain's. */
#if __has_include_next(<assert.h>)
#include_next <assert.h>
#endif
#undef assert
#ifdef NDEBUG
void __dspcheck_removed_assert(void);
#define assert(...) (__dspcheck_removed_assert(), (__VA_ARGS__) ? (void)0 : abort())
#else
#define assert(...) ((__VA_ARGS__) ? (void)0 : abort())
#endif
_Noreturn void abort(void);
