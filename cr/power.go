package cr

import (
	"math/big"
	"math/bits"
)

// maxExponent keeps constants to a size that is cheap to compute with. Greater
// powers and factorials stay symbols.
const maxExponent = 1024

// Pow returns the integer base to the power n, or 1 where n is negative.
func Pow(base, n Expr) Expr {
	rn := n.Interval()
	if rn.Hi <= 0 || base.Is(1) {
		return Int(1)
	}
	k, constant := n.Const()
	if constant && base.Is(2) && k < 63 {
		return Int(1 << k)
	}
	if constant && base.IsConst() && base.Integral() && k <= maxExponent {
		return Expr{c: largeInt(new(big.Int).Exp(base.c.big(), big.NewInt(k), nil))}
	}
	const maxExpanded = 8
	if constant && k <= maxExpanded {
		return base.Mul(Pow(base, Int(k-1)))
	}
	if b, ok := base.Const(); ok && b > 2 && b&(b-1) == 0 && !constant {
		return Pow(Int(2), n.Times(int64(bits.TrailingZeros64(uint64(b)))))
	}
	// b^(x+y) is b^x * b^y only where neither exponent is negative.
	if !n.IsConst() && n.Integral() {
		first := n.terms[0].m.expr(one)
		if rest := n.Sub(first); !rest.Is(0) && n.terms[0].coef.interval().Within(Interval{1, maxExpanded}) &&
			first.Interval().Lo >= 0 && rest.Interval().Lo >= 0 {
			return Pow(base, first).Mul(Pow(base, rest))
		}
	}
	return newSym(KindPow, 0, powerInterval(base.Interval(), rn), base, n)
}

func powerInterval(base, n Interval) Interval {
	switch {
	case base.Lo >= 1:
		return Interval{powerEnd(base.Lo, n.Lo), powerEnd(base.Hi, n.Hi)}.tidy()
	case base.Lo >= 0:
		return natural
	case base.Within(Interval{-1, 1}):
		return Interval{-1, 1}
	}
	return whole
}

func powerEnd(base, n int64) int64 {
	p := int64(1)
	for ; n > 0 && p != NoMax && base > 1; n-- {
		p = mulEnds(p, base)
	}
	return p
}

// Digits returns how many digits x has in a base of at least 2, or 0 where x is
// below 1. It is the trip count of a loop that multiplies or divides by the base.
func Digits(x Expr, base int64) Expr {
	count := func(v integer) (n int64) {
		for ; v.sign() > 0; v = v.div(smallInt(base)) {
			n++
		}
		return n
	}
	if x.IsConst() {
		return Int(count(x.c.div(x.denom())))
	}
	rx := x.Interval()
	r := Interval{count(smallInt(rx.Lo)), NoMax}
	if rx.Hi != NoMax {
		r.Hi = count(smallInt(rx.Hi))
	}
	return newSym(KindDigits, 0, r, x, Int(base))
}

// Factorial returns n!, or 1 where n is negative.
func Factorial(n Expr) Expr {
	if k, ok := n.Const(); ok && k <= maxExponent {
		return Expr{c: largeInt(new(big.Int).MulRange(1, k))}
	}
	const maxUnfolded = 8
	if !n.IsConst() && n.Integral() && n.c.interval().Within(Interval{1, maxUnfolded}) && n.Interval().Lo >= 1 {
		return n.Mul(Factorial(n.Plus(-1)))
	}
	return newSym(KindFactorial, 0, Interval{1, NoMax}, n)
}
