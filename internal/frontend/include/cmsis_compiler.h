#ifndef __DSPCHECK_CMSIS_COMPILER_H
#define __DSPCHECK_CMSIS_COMPILER_H
/* What CMSIS-Core gives the libraries that are built on it. The intrinsics are
   functions of their operands alone. */
#include <arm_acle.h>
#define __ASM __asm
#define __INLINE inline
#define __STATIC_INLINE static inline
#define __STATIC_FORCEINLINE static inline
#define __NO_RETURN __attribute__((noreturn))
#define __USED __attribute__((used))
#define __WEAK __attribute__((weak))
#define __PACKED __attribute__((packed))
#define __PACKED_STRUCT struct __PACKED
#define __PACKED_UNION union __PACKED
#define __ALIGNED(bytes) __attribute__((aligned(bytes)))
#define __RESTRICT __restrict
#define __COMPILER_BARRIER() __asm volatile("" ::: "memory")
#define __NOP() ((void)0)
#define __DMB() __COMPILER_BARRIER()
#define __DSB() __COMPILER_BARRIER()
#define __ISB() __COMPILER_BARRIER()
#define __SSAT(value, bits) __ssat(value, bits)
#define __USAT(value, bits) __usat(value, bits)
#define __CLZ(value) ((uint8_t)__clz(value))
__DSPCHECK_PURE int16_t __REVSH(int16_t);
__DSPCHECK_PURE int32_t __SMMLA(int32_t, int32_t, int32_t);
__DSPCHECK_PURE uint32_t __REV(uint32_t), __REV16(uint32_t), __RBIT(uint32_t);
__DSPCHECK_PURE uint32_t __RRX(uint32_t), __SXTB16(uint32_t), __UXTB16(uint32_t);
__DSPCHECK_PURE uint32_t __ROR(uint32_t, uint32_t), __SXTAB16(uint32_t, uint32_t), __UXTAB16(uint32_t, uint32_t);
__DSPCHECK_PURE uint32_t __SXTB16_RORn(uint32_t, uint32_t), __SEL(uint32_t, uint32_t), __USAD8(uint32_t, uint32_t);
__DSPCHECK_PURE uint32_t __SMUAD(uint32_t, uint32_t), __SMUADX(uint32_t, uint32_t), __SMUSD(uint32_t, uint32_t);
__DSPCHECK_PURE uint32_t __SMUSDX(uint32_t, uint32_t), __SSAT16(uint32_t, uint32_t), __USAT16(uint32_t, uint32_t);
__DSPCHECK_PURE uint32_t __SADD8(uint32_t, uint32_t), __QADD8(uint32_t, uint32_t), __SHADD8(uint32_t, uint32_t);
__DSPCHECK_PURE uint32_t __UADD8(uint32_t, uint32_t), __UQADD8(uint32_t, uint32_t), __UHADD8(uint32_t, uint32_t);
__DSPCHECK_PURE uint32_t __SSUB8(uint32_t, uint32_t), __QSUB8(uint32_t, uint32_t), __SHSUB8(uint32_t, uint32_t);
__DSPCHECK_PURE uint32_t __USUB8(uint32_t, uint32_t), __UQSUB8(uint32_t, uint32_t), __UHSUB8(uint32_t, uint32_t);
__DSPCHECK_PURE uint32_t __SADD16(uint32_t, uint32_t), __QADD16(uint32_t, uint32_t), __SHADD16(uint32_t, uint32_t);
__DSPCHECK_PURE uint32_t __UADD16(uint32_t, uint32_t), __UQADD16(uint32_t, uint32_t), __UHADD16(uint32_t, uint32_t);
__DSPCHECK_PURE uint32_t __SSUB16(uint32_t, uint32_t), __QSUB16(uint32_t, uint32_t), __SHSUB16(uint32_t, uint32_t);
__DSPCHECK_PURE uint32_t __USUB16(uint32_t, uint32_t), __UQSUB16(uint32_t, uint32_t), __UHSUB16(uint32_t, uint32_t);
__DSPCHECK_PURE uint32_t __SASX(uint32_t, uint32_t), __QASX(uint32_t, uint32_t), __SHASX(uint32_t, uint32_t);
__DSPCHECK_PURE uint32_t __UASX(uint32_t, uint32_t), __UQASX(uint32_t, uint32_t), __UHASX(uint32_t, uint32_t);
__DSPCHECK_PURE uint32_t __SSAX(uint32_t, uint32_t), __QSAX(uint32_t, uint32_t), __SHSAX(uint32_t, uint32_t);
__DSPCHECK_PURE uint32_t __USAX(uint32_t, uint32_t), __UQSAX(uint32_t, uint32_t), __UHSAX(uint32_t, uint32_t);
__DSPCHECK_PURE uint32_t __SMLAD(uint32_t, uint32_t, uint32_t), __SMLADX(uint32_t, uint32_t, uint32_t);
__DSPCHECK_PURE uint32_t __SMLSD(uint32_t, uint32_t, uint32_t), __SMLSDX(uint32_t, uint32_t, uint32_t);
__DSPCHECK_PURE uint32_t __USADA8(uint32_t, uint32_t, uint32_t), __SXTAB16_RORn(uint32_t, uint32_t, uint32_t);
__DSPCHECK_PURE uint32_t __PKHBT(uint32_t, uint32_t, uint32_t), __PKHTB(uint32_t, uint32_t, uint32_t);
__DSPCHECK_PURE uint64_t __SMLALD(uint32_t, uint32_t, uint64_t), __SMLALDX(uint32_t, uint32_t, uint64_t);
__DSPCHECK_PURE uint64_t __SMLSLD(uint32_t, uint32_t, uint64_t), __SMLSLDX(uint32_t, uint32_t, uint64_t);
__DSPCHECK_PURE int32_t __QADD(int32_t, int32_t), __QSUB(int32_t, int32_t);
#endif
