// Package cr is the mathematics of dspcheck: symbolic polynomials, chains of
// recurrences, and a prover for inequalities. It knows no C, and all of its
// arithmetic is exact.
//
// An [Expr] is a polynomial over integer symbols. Division, minimum, powers and
// choices are symbols too, whose meaning the [Prover] supplies as constraints. A
// remainder is written through its quotient, so 4*(n/4) + n%4 simplifies to n
// with no reasoning at all.
//
// [Sum] and [Recur] solve a loop's updates in closed form. A [Chain] is the same
// sequence as a start and a step, which shows how it grows and can be stepped where
// it has no closed form; [ChainOf] and [Chain.Closed] go between the two.
//
// Every variable has a rank. A caller numbers its variables in the order in which
// a program defines them, and then "in terms of what is known before the loop" is
// just a limit on rank.
package cr
