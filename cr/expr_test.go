package cr

import (
	"math/big"
	"testing"
)

// agree fails unless e has the value that want gives, at the points where that has one.
func agree(t *testing.T, g *generator, text string, e Expr, want func(point) *big.Int) {
	t.Helper()
	for range 12 {
		at := g.point()
		defined(func() {
			v := want(at)
			if got := at.integer(e); got.Cmp(v) != 0 || !contains(e.Interval(), v) {
				t.Fatalf("%s became %v in %v, which at %v is %v, want %v", text, e, e.Interval(), at, got, v)
			}
		})
	}
}

func TestConstructorsKeepTheirMeaning(t *testing.T) {
	forSeeds(t, 4000, func(g *generator) {
		s := g.specimen(3)
		agree(t, g, s.text, s.Expr, s.want)
	})
}

func TestConditionsKeepTheirMeaning(t *testing.T) {
	forSeeds(t, 2000, func(g *generator) {
		c, want := g.compare(g.specimen(2), g.specimen(1))
		at := g.point()
		defined(func() {
			holds := want(at)
			if decided, known := c.Decided(); at.holds(c) != holds || at.holds(c.Not()) == holds || known && decided != holds {
				t.Fatalf("%v at %v: want %v", c, at, holds)
			}
		})
	})
}

func TestSubstAndRewrite(t *testing.T) {
	forSeeds(t, 2000, func(g *generator) {
		s, v, x := g.specimen(3), g.specimen(1), pick(g, g.vars...)
		want := func(at point) *big.Int {
			n := v.want(at)
			if !n.IsInt64() || !contains(x.Interval(), n) {
				panic(undefined{})
			}
			return s.want(at.with(x, n.Int64()))
		}
		e := s.Subst(x.Sym(), v.Expr)
		agree(t, g, s.text+" with "+x.String()+" = "+v.text, e, want)
		if other := s.Rewrite(func(y *Sym) (Expr, bool) { return v.Expr, y == x.Sym() }); !other.Equal(e) || other.Hash() != e.Hash() {
			t.Fatalf("Rewrite gives %v and Subst %v", other, e)
		}
		if e.Mentions(x.Sym()) && !v.Mentions(x.Sym()) {
			t.Fatalf("%v still mentions %v", e, x)
		}
	})
}

func TestGiven(t *testing.T) {
	forSeeds(t, 3000, func(g *generator) {
		s := g.specimen(3)
		x := s.Find((*Sym).isChoice)
		if x == nil {
			return
		}
		on, _, _, _ := x.Branches()
		c := pick(g, on, on.Not())
		if s.Given(c).Mentions(x) {
			t.Fatalf("%v given %v still makes the choice", s.Expr, c)
		}
		agree(t, g, s.text+" given "+c.String(), s.Given(c), func(at point) *big.Int {
			if !at.holds(c) {
				panic(undefined{})
			}
			return s.want(at)
		})
	})
}

func TestPolynomialViews(t *testing.T) {
	forSeeds(t, 1000, func(g *generator) {
		e, d, x := g.specimen(3).Expr, g.specimen(2).Expr, pick(g, g.vars...)
		total := e.Offset()
		for coef, m := range e.Terms() {
			total = total.Add(coef.Mul(m))
		}
		if !total.Equal(e) || !horner(e.Coeffs(x.Sym()), x).Equal(e) {
			t.Fatalf("the terms or coefficients of %v do not add up", e)
		}
		if slope, rest, ok := e.Affine(x.Sym()); ok && (!slope.Mul(x).Add(rest).Equal(e) || rest.Mentions(x.Sym())) {
			t.Fatalf("%v is not %v*%v + %v", e, slope, x, rest)
		}
		if q, ok := e.Mul(d).Quo(d); ok && !q.Equal(e) || !ok && !g.huge && !d.Is(0) && d.Size() < 4 && d.Linear() && !d.hasWide() {
			t.Fatalf("%v times and over %v is %v", e, d, q)
		}
	})
}

func TestFactsKeepTheirMeaning(t *testing.T) {
	forSeeds(t, 1500, func(g *generator) {
		base, f, h, c, at := g.facts(2), g.facts(2), g.facts(1), g.cond(), g.point()
		left, right := base.Concat(f).And(LT(measure, Int(1))), base.And(LT(measure, Int(2))).Concat(h)
		if left.Common(right) != base || left.Common(base) != base || left.Since(base).Len() != f.Len()+1 {
			t.Fatal("two paths do not meet where they parted")
		}
		defined(func() {
			inBase, inF, inH, holds := at.satisfies(base), at.satisfies(f), at.satisfies(h), at.holds(c)
			first, rest, split := f.First()
			for name, ok := range map[string]bool{
				"And":    at.satisfies(f.And(c)) == (inF && holds),
				"Concat": at.satisfies(left) == (inBase && inF),
				"Since":  at.satisfies(right.Since(base)) == inH,
				"Fork":   at.satisfies(base.Fork(c, f, h)) == (inBase && (holds && inF || !holds && inH)),
				"Map":    (f.Map(Model(at).Eval) == nil) == inF,
				"Filter": !inF || at.satisfies(f.Filter(func(Cond) bool { return g.IntN(2) == 0 })),
				"Conds":  !inF || at.satisfies((*Facts)(nil).And(f.Conds()...)),
				"First":  !split || at.satisfies(rest.And(first)) == inF,
			} {
				if !ok {
					t.Fatalf("%s is wrong at %v", name, at)
				}
			}
		})
	})
}

func TestString(t *testing.T) {
	s := newScope("a b n+")
	for text, want := range map[string]string{
		"0": "0", "1-a": "1-a", "a*b-2*n+3": "a*b+3-2*n", "n%4": "n%4", "4*(n/4)+n%4": "n", "n*(n+1)/2": "(n+n*n)/2",
		"min(a,8)": "min(a, 8)", "pow(2,n+1)": "2*2^n", "when(a<b,1,n)": "(b > a ? 1 : n)", "fact(n)": "n!", "a&5": "(a & 5)",
	} {
		if got := s.expr(text).String(); got != want {
			t.Errorf("%s is written %s, want %s", text, got, want)
		}
	}
}

func TestDenominatorsHaveNoLimit(t *testing.T) {
	x := Var("x", 1, Interval{-5, 5})
	third := x.Over(1 << 62).Over(3)
	small := third.Mul(third).Add(third)
	at := point{1: 5}
	want := new(big.Rat).Quo(big.NewRat(5, 3), big.NewRat(1<<62, 1))
	at.expect(t, small, want.Add(want, new(big.Rat).Mul(want, want)))
	if r := third.Interval(); r != (Interval{-1, 1}) || !third.Times(3).Times(1<<62).Equal(x) {
		t.Errorf("%v lies in %v", third, r)
	}
}
