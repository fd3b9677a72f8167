package cr

import (
	"flag"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

var effort = flag.Int("effort", 1, "multiplies the number of seeds in the property tests")

// A generator makes random expressions together with what they must evaluate to.
type generator struct {
	*rand.Rand
	vars []Expr
	huge bool // numbers come from the edges of machine types too
	ops  int  // how many of the operators are in use, the tamest first
}

// forSeeds runs a property once for each seed, and names the seed that breaks it.
func forSeeds(t *testing.T, seeds int, property func(g *generator)) {
	t.Helper()
	seed, passed := 0, false
	defer func() {
		if !passed {
			t.Logf("seed %d", seed)
		}
	}()
	for ; seed < seeds**effort; seed++ {
		property(newGenerator(uint64(seed)))
	}
	passed = true
}

func newGenerator(seed uint64) *generator {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1)), huge: seed%4 == 3}
	g.ops = pick(g, 5, 7, 10, 12, 15, 18)
	for i, name := range []string{"a", "b", "c"} {
		rank := int64(i + 1)
		if g.IntN(3) == 0 {
			g.vars = append(g.vars, Typed(name, rank, pick(g, 8, 16, 32, 64), g.IntN(2) == 0))
		} else {
			g.vars = append(g.vars, Var(name, rank, pick(g, whole, natural, Interval{1, NoMax}, Interval{0, 5}, Interval{-3, 3}, Interval{NoMin, 2})))
		}
	}
	return g
}

func pick[T any](g *generator, from ...T) T { return from[g.IntN(len(from))] }

func (g *generator) number() int64 {
	if g.huge && g.IntN(3) == 0 {
		return pick[int64](g, 1<<7, 1<<8, 1<<15, 1<<16, 1<<31, 1<<32, 1<<62, math.MaxInt64-1)*pick[int64](g, 1, 1, -1) + g.Int64N(4) - 2
	}
	return pick[int64](g, 0, 1, 1, 2, 2, 3, 4, 5, 7, 8, -1, -1, -2, -3, -4)
}

func (g *generator) point() point {
	at := point{}
	for _, v := range g.vars {
		r := v.Interval()
		at[v.Rank()] = min(max(g.number(), r.Lo), r.Hi)
	}
	return at
}

// points returns every point of a small box, and some from further out.
func (g *generator) points() []point {
	all := []point{{}}
	for _, v := range g.vars {
		var next []point
		r := v.Interval().Meet(Interval{-2, 5})
		for _, at := range all {
			for x := r.Lo; x <= r.Hi; x++ {
				next = append(next, at.with(v, x))
			}
		}
		all = next
	}
	for range 30 {
		all = append(all, g.point())
	}
	return all
}

// A specimen is an expression, and its meaning as the definitions give it.
type specimen struct {
	Expr
	text string
	want func(point) *big.Int
}

func constant(v int64) specimen {
	return specimen{Int(v), fmt.Sprint(v), func(point) *big.Int { return big.NewInt(v) }}
}

func (g *generator) specimen(depth int) specimen {
	if depth == 0 || g.IntN(6) == 0 {
		if g.IntN(4) == 0 {
			return constant(g.number())
		}
		v := pick(g, g.vars...)
		return specimen{v, v.String(), func(at point) *big.Int { return big.NewInt(at[v.Rank()]) }}
	}
	a, b := g.specimen(depth-1), g.specimen(depth-1)
	join := func(name string, e Expr, f func(z, x, y *big.Int) *big.Int) specimen {
		return specimen{e, name + "(" + a.text + ", " + b.text + ")", func(at point) *big.Int { return f(new(big.Int), a.want(at), b.want(at)) }}
	}
	function := func(name string, kind Kind, e Expr) specimen {
		return join(name, e, func(_, x, y *big.Int) *big.Int { return apply(kind, x, y) })
	}
	op := g.IntN(g.ops)
	if op == 2 || op == 3 || op == 4 || op > 14 && g.IntN(2) == 0 {
		b = constant(g.number())
	}
	switch op {
	case 0:
		return join("add", a.Add(b.Expr), (*big.Int).Add)
	case 1:
		return join("sub", a.Sub(b.Expr), (*big.Int).Sub)
	case 2, 5:
		return join("mul", a.Mul(b.Expr), (*big.Int).Mul)
	case 3, 10:
		return function("floor", KindFloor, Floor(a.Expr, b.Expr))
	case 4, 11:
		if op == 4 && g.ops > 10 && g.IntN(2) == 0 {
			a = g.shifted(a)
		}
		return join("mod", Mod(a.Expr, b.Expr), func(z, x, y *big.Int) *big.Int { return z.Sub(x, z.Mul(y, apply(KindFloor, x, y))) })
	case 6:
		return join("triangle", a.Mul(a.Plus(1)).Over(2), func(z, x, _ *big.Int) *big.Int { return z.Rsh(z.Add(z.Mul(x, x), x), 1) })
	case 7:
		return function("min", KindMin, Min(a.Expr, b.Expr))
	case 8:
		return function("max", KindMax, Max(a.Expr, b.Expr))
	case 9:
		return g.choice(a, b, depth)
	case 12:
		a, b = pick(g, constant(2), constant(2), constant(4), g.specimen(0)), g.specimen(min(depth-1, 1))
		return function("pow", KindPow, Pow(a.Expr, b.Expr))
	case 13:
		b = constant(2 + g.Int64N(3))
		return function("digits", KindDigits, Digits(a.Expr, b.c.small))
	case 14:
		return function("fact", KindFactorial, Factorial(a.Expr))
	}
	kind := KindAnd + Kind(op-15)
	return function(fmt.Sprint("bitwise", op-15), kind, []func(a, b Expr) Expr{And, Or, Xor}[op-15](a.Expr, b.Expr))
}

// shifted returns a >> n, for a variable or a constant n.
func (g *generator) shifted(a specimen) specimen {
	n := g.specimen(0)
	return specimen{Floor(a.Expr, Pow(Int(2), n.Expr)), "shift(" + a.text + ", " + n.text + ")", func(at point) *big.Int {
		return new(big.Int).Rsh(a.want(at), uint(exponent(n.want(at))))
	}}
}

func (g *generator) choice(a, b specimen, depth int) specimen {
	left, right := pick(g, a, g.specimen(depth-1)), pick(g, b, g.specimen(0))
	c, holds := g.compare(left, right)
	return specimen{If(c, a.Expr, b.Expr), "if(" + left.text + " ~ " + right.text + ", " + a.text + ", " + b.text + ")", func(at point) *big.Int {
		if holds(at) {
			return a.want(at)
		}
		return b.want(at)
	}}
}

func (g *generator) compare(a, b specimen) (Cond, func(point) bool) {
	i := pick(g, 0, 1, 2, 0, 1, 2, 3, 4)
	return []func(a, b Expr) Cond{GE, LE, LT, EQ, NE}[i](a.Expr, b.Expr), func(at point) bool {
		order := a.want(at).Cmp(b.want(at))
		return []bool{order >= 0, order <= 0, order < 0, order == 0, order != 0}[i]
	}
}

func (g *generator) cond() Cond {
	c, _ := g.compare(g.specimen(g.IntN(3)), g.specimen(g.IntN(2)))
	return c
}

// facts returns conditions such as a loop nest gives, among arbitrary ones and forks.
func (g *generator) facts(forks int) *Facts {
	var f *Facts
	for i, v := range g.vars {
		if g.IntN(2) == 0 && forks > 1 {
			f = f.And(GE(v, Int(g.Int64N(3)-1)), LE(v, pick(g, append([]Expr{Int(4)}, g.vars[:i]...)...)))
		}
	}
	for range g.IntN(4) {
		if forks > 0 && g.IntN(4) == 0 {
			f = f.Fork(g.cond(), g.facts(forks/2), g.facts(0))
		} else {
			f = f.And(g.cond())
		}
	}
	return f
}
