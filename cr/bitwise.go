package cr

import (
	"math/big"
	"math/bits"
)

// And returns the bitwise and of a and b, in two's complement of unlimited width.
func And(a, b Expr) Expr { return bitwise(KindAnd, a, b) }

// Or returns the bitwise or of a and b, as for [And].
func Or(a, b Expr) Expr { return bitwise(KindOr, a, b) }

// Xor returns the bitwise exclusive or of a and b, as for [And].
func Xor(a, b Expr) Expr { return bitwise(KindXor, a, b) }

func bitwise(kind Kind, a, b Expr) Expr {
	if a.IsConst() || !b.IsConst() && a.Hash() < b.Hash() {
		a, b = b, a
	}
	both, ok := conjunction(a, b)
	switch {
	case !ok:
		return newSym(kind, 0, bitwiseInterval(kind, a.Interval(), b.Interval()), a, b)
	case kind == KindAnd:
		return both
	case kind == KindOr:
		return a.Add(b).Sub(both)
	}
	return a.Add(b).Sub(both.Times(2))
}

// conjunction gives a & b by arithmetic where it can. Or and xor follow from it.
func conjunction(a, b Expr) (Expr, bool) {
	switch {
	case a.IsConst():
		return Expr{c: largeInt(new(big.Int).And(a.c.big(), b.c.big()))}, true
	case a.Equal(b):
		return a, true
	case apart(a, b) || apart(b, a):
		return Expr{}, true
	case !b.IsConst():
		return Expr{}, false
	}
	// A run of ones from bit i up to bit j is the difference 2^j - 2^i; a negative
	// mask has no upper end.
	low := Pow(Int(2), Int(int64(b.c.big().TrailingZeroBits())))
	high := b.Add(low)
	switch h := high.c.big(); {
	case h.Sign() == 0:
		return a.Sub(Mod(a, low)), true
	case h.Sign() > 0 && int(h.TrailingZeroBits()) == h.BitLen()-1:
		return Mod(a, high).Sub(Mod(a, low)), true
	}
	return Expr{}, false
}

// apart reports whether low fits below the lowest bit that high can have.
func apart(high, low Expr) bool {
	if high.Is(0) {
		return true
	}
	g := high.content().gcd(high.c)
	return high.Integral() && g.large == nil && low.Interval().Within(Interval{0, g.small&-g.small - 1})
}

func bitwiseInterval(kind Kind, a, b Interval) Interval {
	span := func(hi int64) int64 { return int64(uint64(1)<<bits.Len64(uint64(hi)) - 1) }
	switch both := a.Union(b); {
	case kind == KindAnd && both.Lo >= 0:
		return Interval{0, min(a.Hi, b.Hi)}
	case kind == KindAnd && a.Lo >= 0:
		return Interval{0, a.Hi}
	case kind == KindAnd && b.Lo >= 0:
		return Interval{0, b.Hi}
	case both.Lo >= 0:
		return Interval{0, min(span(both.Hi), addEnds(a.Hi, b.Hi))}
	case both.Finite():
		hi := span(max(both.Hi, -both.Lo-1))
		return Interval{-hi - 1, hi}
	}
	return whole
}
