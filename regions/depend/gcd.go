package depend

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
)

// gcdTest reports whether the distance between the two never has the remainder
// that a shared byte needs.
func (p *pair) gcdTest() bool {
	first, fixedFirst := p.source.hi.Sub(p.source.lo).Const()
	second, fixedSecond := p.hi.Sub(p.lo).Const()
	if !fixedFirst || !fixedSecond {
		return false
	}
	rest, modulus, ok := congruence(p.lo.Sub(p.source.lo))
	if !ok {
		return false
	}
	if modulus == 0 {
		return rest >= first || rest <= -second
	}
	rest = (rest%modulus + modulus) % modulus
	return rest >= first && rest-modulus <= -second
}

// maxPoints limits the points at which a polynomial is evaluated.
const maxPoints = 512

// congruence returns a modulus, and the remainder that x leaves whatever
// integers its symbols are. The modulus is 0 if x is constant.
//
// The coefficients alone would miss that i*i + i is even. But every value of a
// polynomial is an integer combination of those on the grid from 0 up to its
// degrees (Newton's formula), so their common divisor is that of all.
func congruence(x cr.Expr) (rest, modulus int64, ok bool) {
	var curved cr.Expr
	for coef, m := range x.Terms() {
		if !m.Linear() {
			curved = curved.Add(coef.Mul(m))
		}
	}
	syms := symbols(curved)
	for coef, m := range x.Terms() {
		c, whole := coef.Const()
		switch s := m.Sym(); {
		case s == nil:
		case slices.ContainsFunc(syms, sameAs(s)):
			curved = curved.Add(coef.Mul(m))
		case !whole:
			return 0, 0, false
		default:
			modulus = ir.GCD(modulus, c)
		}
	}
	sizes, points := make([]int, len(syms)), 1
	for i, s := range syms {
		sizes[i] = len(curved.Coeffs(s))
		if points *= sizes[i]; points > maxPoints {
			return 0, 0, false
		}
	}
	for point := range points {
		at := make([]int64, len(syms))
		for i, n := 0, point; i < len(syms); i, n = i+1, n/sizes[i] {
			at[i] = int64(n % sizes[i])
		}
		v, whole := curved.Rewrite(func(s *cr.Sym) (cr.Expr, bool) {
			return cr.Int(at[slices.IndexFunc(syms, sameAs(s))]), true
		}).Const()
		if !whole {
			return 0, 0, false
		}
		modulus = ir.GCD(modulus, v)
	}
	rest, ok = x.Offset().Const()
	return rest, modulus, ok && modulus >= 0 && modulus < 1<<62
}

// symbols returns the symbols that x is a polynomial in.
func symbols(x cr.Expr) []*cr.Sym {
	var list []*cr.Sym
	x.Rewrite(func(s *cr.Sym) (cr.Expr, bool) {
		if !slices.ContainsFunc(list, sameAs(s)) {
			list = append(list, s)
		}
		return s.Expr(), true
	})
	return list
}

func sameAs(s *cr.Sym) func(*cr.Sym) bool {
	return func(other *cr.Sym) bool { return other.Expr().Equal(s.Expr()) }
}
