package solve

import (
	"math/rand/v2"
	"testing"

	"dspcheck/cr"
)

var (
	x = cr.Var("x", 1, cr.Interval{Hi: 1000})
	y = cr.Var("y", 2, cr.Interval{Hi: 1000})
)

// randomExpr returns an expression without choices or products, whose slope is exact.
func randomExpr(r *rand.Rand, depth int) cr.Expr {
	if depth == 0 {
		return []cr.Expr{x, y, cr.Int(r.Int64N(9))}[r.IntN(3)]
	}
	a, b := randomExpr(r, depth-1), randomExpr(r, depth-1)
	switch r.IntN(5) {
	case 0:
		return a.Sub(b)
	case 1:
		return cr.Floor(a, cr.Int(2+r.Int64N(4)))
	case 2:
		return cr.Min(a, b)
	case 3:
		return cr.Max(a, b)
	}
	return a.Add(b.Times(2))
}

func TestSlopeAgreesWithEvaluation(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		e := randomExpr(r, 3)
		d := slope(e, x.Sym())
		m := cr.Model{1: r.Int64N(20), 2: r.Int64N(20)}
		before, _ := m.Eval(e).Const()
		m[1] += 1 + r.Int64N(5)
		if after, _ := m.Eval(e).Const(); after > before && d&up == 0 || after < before && d&down == 0 {
			t.Fatalf("%v went from %d to %d as x rose to %d, but its slope is %d", e, before, after, m[1], d)
		}
	}
}

func TestIndicatorAgreesWithFacts(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	cond := func() cr.Cond { return cr.GE(randomExpr(r, 1), randomExpr(r, 1)) }
	for range 300 {
		f := given(cond()).Fork(cond(), given(cond()), given(cond(), cond()))
		m := cr.Model{1: r.Int64N(10), 2: r.Int64N(10)}
		if got, want := m.Eval(indicator(f)).Is(1), f.Map(m.Eval) == nil; got != want {
			t.Fatalf("%v is %t under %v, and the facts are %t", indicator(f), got, m, want)
		}
	}
}

func TestWrapsIn(t *testing.T) {
	sum, size := x.Add(y), cr.Int(256)
	for _, c := range []struct {
		e    cr.Expr
		want bool
	}{
		{cr.Mod(x, size), true},
		{cr.If(cr.LT(sum, size), sum, sum.Sub(size)), true},
		{cr.Floor(x, size), false},
		{cr.Mod(x, cr.Int(4)), false},
		{cr.Mod(y, size).Add(x), false},
		{cr.Min(x, size), false},
	} {
		if got := wrapsIn(c.e, x.Sym()); got != c.want {
			t.Errorf("wrapsIn(%v, x) = %t", c.e, got)
		}
	}
}
