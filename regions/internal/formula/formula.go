// Package formula writes C's integer operations and types as expressions of
// package cr. Code, designs and loop guesses all take their meaning from here.
package formula

import (
	"math/bits"

	"dspcheck/cr"
	"dspcheck/internal/ir"
)

var (
	zero cr.Expr
	one  = cr.Int(1)
	two  = cr.Int(2)
)

// Apply returns a op b over the integers, where nothing wraps. It reports false
// if op is no arithmetic operation of two operands.
func Apply(op ir.Op, a, b cr.Expr) (cr.Expr, bool) {
	switch op {
	case ir.Add:
		return a.Add(b), true
	case ir.Sub:
		return a.Sub(b), true
	case ir.Mul:
		return a.Mul(b), true
	case ir.Div:
		return cr.If(cr.GE(b, zero), Truncate(a, b), Truncate(a, b.Neg()).Neg()), true
	case ir.Rem:
		q, _ := Apply(ir.Div, a, b)
		return a.Sub(q.Mul(b)), true
	case ir.Shl:
		return a.Mul(cr.Pow(two, b)), true
	case ir.Shr:
		return cr.Floor(a, cr.Pow(two, b)), true
	case ir.And:
		return cr.And(a, b), true
	case ir.Or:
		return cr.Or(a, b), true
	case ir.Xor:
		return cr.Xor(a, b), true
	case ir.Min:
		return cr.Min(a, b), true
	case ir.Max:
		return cr.Max(a, b), true
	default:
		return zero, false
	}
}

// Truncate divides by a positive d as C does, rounding towards zero.
func Truncate(a, d cr.Expr) cr.Expr {
	return cr.If(cr.GE(a, zero), cr.Floor(a, d), cr.Floor(a.Neg(), d).Neg())
}

// Mask returns a & m, as a remainder where m is one less than a power of two.
func Mask(a, m cr.Expr) cr.Expr {
	if s := m.Plus(1).Sym(); s != nil && s.Kind() == cr.KindPow && s.Arg(0).Is(2) {
		return cr.Mod(a, s.Expr())
	}
	return cr.And(a, m)
}

// Power returns the number of values that so many bits have.
func Power(bits int) cr.Expr {
	if bits >= 0 && bits < 63 {
		return cr.Int(1 << bits)
	}
	return cr.Pow(two, cr.Int(int64(bits)))
}

// Ends returns the least and the greatest value of an integer type.
func Ends(t *ir.Type) (lo, hi cr.Expr) {
	if t.Signed {
		half := Power(t.Bits - 1)
		return half.Neg(), half.Plus(-1)
	}
	return zero, Power(t.Bits).Plus(-1)
}

// Wrapped returns the value of type t that is congruent to x.
func Wrapped(x cr.Expr, t *ir.Type) cr.Expr {
	lo, _ := Ends(t)
	return lo.Add(cr.Mod(x.Sub(lo), Power(t.Bits)))
}

// AllOnes returns the least number that has all bits set and is at least n.
func AllOnes(n int64) cr.Expr { return cr.Int(1<<bits.Len64(uint64(n)) - 1) }
