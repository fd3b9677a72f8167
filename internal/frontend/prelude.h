/* What every unit starts with, after the macros of its target. */
#define __STDC__ 1
#define __STDC_HOSTED__ 1
#define __GNUC_STDC_INLINE__ 1
#define __VERSION__ "12.2.0"
#define __DSPCHECK__ 1
#define __FLT_RADIX__ 2
#define __FLT_EVAL_METHOD__ 0
#define __ORDER_LITTLE_ENDIAN__ 1234
#define __ORDER_BIG_ENDIAN__ 4321
#define __ORDER_PDP_ENDIAN__ 3412
#define __USER_LABEL_PREFIX__
#define __DATE__ "Jan  1 2000"
#define __TIME__ "00:00:00"
#define __TIMESTAMP__ "Sat Jan  1 00:00:00 2000"
#define __FUNCTION__ __func__
#define __PRETTY_FUNCTION__ __func__
#define __ATOMIC_RELAXED 0
#define __ATOMIC_CONSUME 1
#define __ATOMIC_ACQUIRE 2
#define __ATOMIC_RELEASE 3
#define __ATOMIC_ACQ_REL 4
#define __ATOMIC_SEQ_CST 5
#define __atomic_load_n(p, order) (*(volatile __typeof__(*(p)) *)(p))
#define __atomic_store_n(p, value, order) ((void)(*(volatile __typeof__(*(p)) *)(p) = (value)))
#define __extension__

#define __builtin_offsetof(type, member) ((__SIZE_TYPE__)&((type *)0)->member)
#define __builtin_va_arg(list, type) (*(type *)__builtin_va_arg_impl(list))
#define __builtin_va_copy(to, from) ((void)((to) = (from)))
#define __builtin_types_compatible_p(a, b) _Generic((const volatile __typeof__(a) *)0, const volatile __typeof__(b) *: 1, default: 0)

typedef void *__builtin_va_list;
void *__builtin_va_arg_impl(__builtin_va_list);
void __builtin_va_start(__builtin_va_list, ...), __builtin_va_end(__builtin_va_list);
void *__builtin_alloca(__SIZE_TYPE__), *__builtin_malloc(__SIZE_TYPE__);
void *__builtin_assume_aligned(const void *, __SIZE_TYPE__, ...);
void *__builtin_memcpy(void *, const void *, __SIZE_TYPE__);
void *__builtin_memmove(void *, const void *, __SIZE_TYPE__);
void *__builtin_memset(void *, int, __SIZE_TYPE__);
int __builtin_memcmp(const void *, const void *, __SIZE_TYPE__);
__SIZE_TYPE__ __builtin_strlen(const char *);
long __builtin_expect(long, long);
void __builtin_prefetch(const void *, ...);
_Noreturn void __builtin_abort(void), __builtin_trap(void), __builtin_unreachable(void);
int __builtin_abs(int), __builtin_ffs(int);
int __builtin_clz(unsigned), __builtin_clzl(unsigned long), __builtin_clzll(unsigned long long);
int __builtin_ctz(unsigned), __builtin_ctzl(unsigned long), __builtin_ctzll(unsigned long long);
int __builtin_popcount(unsigned), __builtin_popcountl(unsigned long), __builtin_popcountll(unsigned long long);
__UINT16_TYPE__ __builtin_bswap16(__UINT16_TYPE__);
__UINT32_TYPE__ __builtin_bswap32(__UINT32_TYPE__);
__UINT64_TYPE__ __builtin_bswap64(__UINT64_TYPE__);
float __builtin_inff(void), __builtin_nanf(const char *), __builtin_fabsf(float), __builtin_sqrtf(float);
double __builtin_inf(void), __builtin_nan(const char *), __builtin_fabs(double), __builtin_sqrt(double);
