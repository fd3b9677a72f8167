#ifndef __DSPCHECK_INTRINSICS_H
#define __DSPCHECK_INTRINSICS_H
/* The intrinsics that IAR's and TI's compilers have on most processors. */
typedef unsigned __istate_t;
void __no_operation(void), __enable_interrupt(void), __disable_interrupt(void), __delay_cycles(unsigned long);
__istate_t __get_interrupt_state(void);
void __set_interrupt_state(__istate_t);
#endif
