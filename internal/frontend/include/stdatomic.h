#ifndef __DSPCHECK_STDATOMIC_H
#define __DSPCHECK_STDATOMIC_H
#include <stddef.h>
#include <stdint.h>
typedef enum {
    memory_order_relaxed, memory_order_consume, memory_order_acquire,
    memory_order_release, memory_order_acq_rel, memory_order_seq_cst
} memory_order;
typedef _Atomic _Bool atomic_bool, atomic_flag;
typedef _Atomic char atomic_char;
typedef _Atomic unsigned char atomic_uchar;
typedef _Atomic short atomic_short;
typedef _Atomic unsigned short atomic_ushort;
typedef _Atomic int atomic_int;
typedef _Atomic unsigned atomic_uint;
typedef _Atomic long atomic_long;
typedef _Atomic unsigned long atomic_ulong;
typedef _Atomic size_t atomic_size_t;
typedef _Atomic uintptr_t atomic_uintptr_t;
#define ATOMIC_FLAG_INIT 0
#define ATOMIC_VAR_INIT(value) (value)
#define atomic_init(p, value) ((void)(*(p) = (value)))
#define atomic_store(p, value) ((void)(*(p) = (value)))
#define atomic_store_explicit(p, value, order) atomic_store(p, value)
#define atomic_load(p) (*(p))
#define atomic_load_explicit(p, order) atomic_load(p)
/* The other operations stay undeclared, which makes them calls with unknown results. */
#endif
