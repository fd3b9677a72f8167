package formula

import "dspcheck/cr"

// The sizes, in symbols, beyond which an expression is replaced by its range.
const (
	MaxLengthSize = 120 // one that an address, a size or a trip count depends on
	MaxDatumSize  = 16  // any other
)

// IsChoice reports whether x is an If, a Min or a Max.
func IsChoice(x *cr.Sym) bool {
	return x.Kind() == cr.KindIf || x.Kind() == cr.KindMin || x.Kind() == cr.KindMax
}

// Whole reports whether x is an integer wherever its symbols are.
func Whole(x cr.Expr) bool { return x.Integral() || cr.Floor(x, one).Equal(x) }

// Enormous reports whether a bound comes from the end of a 32-bit type.
func Enormous(x cr.Expr) bool {
	const large = 1 << 30
	huge := func(c cr.Expr) bool { r := c.Interval(); return r.Lo >= large || r.Hi <= -large }
	for coef, m := range x.Terms() {
		if huge(coef) {
			return true
		}
		if s := m.Find(IsChoice); s != nil {
			if _, a, b, _ := s.Branches(); Enormous(a) || Enormous(b) {
				return true
			}
		}
	}
	return huge(x.Offset())
}

// Substitution returns a function that replaces variables, given by rank.
func Substitution(values map[int64]cr.Expr) func(cr.Expr) cr.Expr {
	least := int64(cr.NoMax)
	for rank := range values {
		least = min(least, rank)
	}
	return func(x cr.Expr) cr.Expr {
		if x.Rank() < least {
			return x
		}
		return x.Rewrite(func(s *cr.Sym) (cr.Expr, bool) {
			if s.Rank() < least {
				return s.Expr(), true
			}
			v, ok := values[s.Rank()]
			return v, ok && s.Kind() == cr.KindVar
		})
	}
}
