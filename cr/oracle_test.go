package cr

import (
	"maps"
	"math/big"
	"testing"
)

// A point gives the value of each variable by rank.
type point map[int64]int64

// undefined is the panic of an evaluation that divides by zero or grows too large.
type undefined struct{}

// defined runs f and reports whether all that it evaluated had a value.
func defined(f func()) (ok bool) {
	defer func() {
		if r := recover(); r != nil && r != (undefined{}) {
			panic(r)
		}
	}()
	f()
	return true
}

// value evaluates e by the definitions alone, with none of the constructors. It also
// checks the interval of every symbol that it meets.
func (at point) value(e Expr) *big.Rat {
	sum := new(big.Rat).SetInt(e.c.big())
	for _, t := range e.terms {
		product := new(big.Int).Set(t.coef.big())
		for _, s := range t.m {
			v := at.symbol(s)
			if !contains(s.bounds, v) {
				panic("the value " + v.String() + " is outside the interval of " + s.String())
			}
			product.Mul(product, v)
		}
		sum.Add(sum, new(big.Rat).SetInt(product))
	}
	return sum.Quo(sum, new(big.Rat).SetInt(e.denom().big()))
}

func (at point) integer(e Expr) *big.Int {
	v := at.value(e)
	if !v.IsInt() {
		panic(e.String() + " is not an integer")
	}
	return v.Num()
}

func (at point) holds(c Cond) bool { return c.Rel.holds(at.value(c.E).Sign()) }

func (at point) symbol(s *Sym) *big.Int {
	switch s.kind {
	case KindVar:
		return big.NewInt(at[s.rank])
	case KindIf:
		if at.holds(Cond{s.args[0], s.rel}) {
			return at.integer(s.args[1])
		}
		return at.integer(s.args[2])
	default:
		return apply(s.kind, at.integer(s.args[0]), at.integer(s.args[len(s.args)-1]))
	}
}

func apply(kind Kind, a, b *big.Int) *big.Int {
	z := new(big.Int)
	switch kind {
	case KindFloor:
		if b.Sign() == 0 {
			panic(undefined{})
		}
		q := new(big.Rat).SetFrac(a, b)
		return z.Div(q.Num(), q.Denom())
	case KindMin, KindMax:
		if (a.Cmp(b) < 0) == (kind == KindMin) {
			return a
		}
		return b
	case KindPow:
		return z.Exp(a, big.NewInt(exponent(b)), nil)
	case KindFactorial:
		return z.MulRange(1, exponent(a))
	case KindDigits:
		if a.Sign() <= 0 {
			return z
		}
		return big.NewInt(int64(len(a.Text(int(b.Int64())))))
	case KindAnd:
		return z.And(a, b)
	case KindOr:
		return z.Or(a, b)
	default:
		return z.Xor(a, b)
	}
}

func exponent(n *big.Int) int64 {
	if n.Sign() < 0 {
		return 0
	}
	if n.Cmp(big.NewInt(500)) > 0 {
		panic(undefined{})
	}
	return n.Int64()
}

func contains(r Interval, v *big.Int) bool {
	return (r.Lo == NoMin || v.Cmp(big.NewInt(r.Lo)) >= 0) && (r.Hi == NoMax || v.Cmp(big.NewInt(r.Hi)) <= 0)
}

func (at point) expect(t *testing.T, e Expr, want *big.Rat) {
	t.Helper()
	if got := at.value(e); got.Cmp(want) != 0 {
		t.Fatalf("%v at %v is %v, want %v", e, at, got.RatString(), want.RatString())
	}
}

func (at point) with(v Expr, x int64) point {
	out := maps.Clone(at)
	out[v.Rank()] = x
	return out
}

func (at point) satisfies(f *Facts) bool {
	for _, n := range f.since(nil) {
		holds := at.holds(n.cond)
		if n.fork && holds {
			holds = at.satisfies(n.then)
		} else if n.fork {
			holds = at.satisfies(n.otherwise)
		}
		if !holds {
			return false
		}
	}
	return true
}
