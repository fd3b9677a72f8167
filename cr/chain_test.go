package cr

import (
	"math/big"
	"testing"
)

// stepTo evaluates c at a point by stepping each loop in turn.
func (at point) stepTo(c Chain, loops ...*Sym) *big.Rat {
	for _, k := range loops {
		left := at[k.rank]
		for c = range c.Values(k) {
			if left--; left < 0 {
				break
			}
		}
	}
	if c.node != nil {
		panic("stepping leaves the chain " + c.String())
	}
	return at.value(c.leaf)
}

// run evaluates c by the definition of a recurrence, with none of the rules.
func (at point) run(c Chain) *big.Rat {
	n := c.node
	if n == nil {
		return at.value(c.leaf)
	}
	v := at.run(n.a)
	take := func(step *big.Rat) {
		switch {
		case n.op == Plus:
			v.Add(v, step)
		case n.op == Times:
			v.Mul(v, step)
		case step.Sign() <= 0:
			panic(undefined{})
		default:
			v.Quo(v, step).SetInt(new(big.Int).Div(v.Num(), v.Denom()))
		}
	}
	if n.loop == nil {
		take(at.run(n.b))
		return v
	}
	for i := range at[n.loop.rank] {
		take(at.with(n.loop.Expr(), i).run(n.b))
	}
	return v
}

func TestChainOf(t *testing.T) {
	s := newScope("x n+ i+ j+")
	i, j := s["i"].Sym(), s["j"].Sym()
	for _, c := range [][3]string{
		{"n*n", "n*n", "constant"},
		{"x+i+j", "{{x, +, 1}_i, +, 1}_j", "affine"},
		{"x+n*i-2*j", "{{x, +, n}_i, +, -2}_j", "affine"},
		{"i*j", "{0, +, {0, +, 1}_i}_j", "product"},
		{"i*(i+1)/2+j", "{{0, +, 1, +, 1}_i, +, 1}_j", "polynomial"},
		{"i*i*i", "{0, +, 1, +, 6, +, 6}_i", "polynomial"},
		{"i*i/4", "(i*i)/4", "polynomial"},
		{"x*pow(2,i)", "{x, *, 2}_i", "geometric"},
		{"pow(2,i)-1", "{0, +, 1, *, 2}_i", "geometric"},
		{"pow(2,i)+i", "{1, +, 2, +, 1, *, 2}_i", "geometric"},
		{"pow(2,i)*pow(3,i)", "{1, *, 6}_i", "geometric"},
		{"pow(2,i)+pow(3,i)", "{1, *, 3}_i + {1, *, 2}_i", "geometric"},
		{"pow(2,i*(i-1)/2)", "{1, *, 1, *, 2}_i", "geometric"},
		{"pow(pow(3,i),n)", "{1, *, 3^n}_i", "geometric"},
		{"pow(pow(3,i),i)", "{1, *, 3, *, 9}_i", "geometric"},
		{"j*pow(2,i)", "{0, +, {1, *, 2}_i}_j", "geometric"},
		{"i*pow(2,i)", "{0, +, 1}_i * {1, *, 2}_i", "geometric"},
		{"n/pow(2,i+1)", "{n/2, /, 2}_i", "geometric"},
		{"pow(2,n-i)", "2^(n-i)", "geometric"},
		{"fact(i)", "{1, *, 1, +, 1}_i", "factorial"},
		{"fact(i+2)", "{2, *, 3, +, 1}_i", "factorial"},
		{"fact(2*i)", "{1, *, 2, +, 10, +, 8}_i", "factorial"},
		{"fact(i)*fact(i)*pow(2,i)", "{1, *, 2, +, 6, +, 4}_i", "factorial"},
		{"x+i%8", "i%8+x", "periodic"},
		{"(x+3*i)%(n+1)+j", "", "periodic"},
		{"i%8+j", "{i%8, +, 1}_j", "periodic"},
		{"when(i&1==0,x,n)", "", "periodic"},
		{"i/2", "i/2", "other"},
		{"min(i,n)", "min(i, n)", "other"},
	} {
		t.Run(c[0], func(t *testing.T) {
			e := s.expr(c[0])
			chain := ChainOf(e, i, j)
			if got := chain.Labelled(); got != c[1] && c[1] != "" {
				t.Errorf("the chain is %s, want %s", got, c[1])
			}
			if got := ClassOf(e, i, j).String(); got != c[2] {
				t.Errorf("the class is %s, want %s", got, c[2])
			}
			if init, op, step, loop := chain.Parts(); loop != nil && !NewChain(init, op, step, loop).Equal(chain) {
				t.Errorf("the parts are %v %v %v", init, op, step)
			}
			closed, ok := chain.Closed()
			if !ok {
				t.Fatal("no closed form")
			}
			for n := range int64(24) {
				at := point{1: -5, 2: 3, 3: n / 3, 4: n % 3}
				at.expect(t, e, at.stepTo(chain, i, j))
				at.expect(t, closed, at.run(chain))
			}
		})
	}
}

// nested makes the last two variables loop counters, and returns them.
func (g *generator) nested() (i, j *Sym) {
	g.huge = false
	g.vars[1], g.vars[2] = Var("i", 2, natural), Var("j", 3, natural)
	return g.vars[1].Sym(), g.vars[2].Sym()
}

func (g *generator) iteration() point {
	at := g.point()
	at[2], at[3] = g.Int64N(4), g.Int64N(4)
	return at
}

// chain returns a random chain over the given loops.
func (g *generator) chain(depth int, loops ...*Sym) Chain {
	if depth == 0 || len(loops) == 0 {
		return leaf(pick(g, g.vars[0], Int(g.number()), Int(1+g.Int64N(3))))
	}
	k, outer := loops[len(loops)-1], loops[:len(loops)-1]
	switch g.IntN(10) {
	case 0, 1:
		return g.chain(depth, outer...)
	case 2:
		return leaf(Mod(k.Expr(), Int(2)))
	case 3:
		return NewChain(g.chain(depth-1, outer...), Over, number(2), k)
	}
	return NewChain(g.chain(depth-1, outer...), pick(g, Plus, Plus, Times), g.chain(depth-1, loops...), k)
}

func same(t *testing.T, what string, c Chain, at point, got, want *big.Rat) {
	t.Helper()
	if got.Cmp(want) != 0 {
		t.Fatalf("%s %s at %v is %v, want %v", what, c.Labelled(), at, got, want)
	}
}

func TestChainOfKeepsItsMeaning(t *testing.T) {
	forSeeds(t, 2000, func(g *generator) {
		i, j := g.nested()
		e, at := g.specimen(3).Expr, g.iteration()
		c := ChainOf(e, j, i)
		defined(func() {
			want := at.value(e)
			same(t, "the chain of "+e.String(), c, at, at.run(c), want)
			same(t, "stepping", c, at, at.stepTo(c, j, i), want)
		})
		if back, ok := c.Closed(); e.polynomialIn(i) && e.polynomialIn(j) && (!ok || !back.Equal(e)) {
			t.Fatalf("%v comes back from %v as %v", e, c, back)
		}
	})
}

func TestChainRules(t *testing.T) {
	forSeeds(t, 1500, func(g *generator) {
		i, j := g.nested()
		c, d, at, k := g.chain(3, i, j), g.chain(2, i, j), g.iteration(), pick(g, i, j)
		defined(func() {
			x, y, z := at.run(c), at.run(d), new(big.Rat)
			with := "with " + d.Labelled() + " of"
			same(t, "the sum "+with, c, at, at.run(c.Add(d)), z.Add(x, y))
			same(t, "the difference "+with, c, at, at.run(c.Sub(d)), z.Sub(x, y))
			same(t, "the product "+with, c, at, at.run(c.Mul(d)), z.Mul(x, y))
			same(t, "the start of", c, at, at.run(c.Start(k)), at.with(k.Expr(), 0).run(c))
			same(t, "the step of", c, at, at.run(c.Step(k)), z.Sub(at.with(k.Expr(), at[k.rank]+1).run(c), x))
			same(t, "stepping", c, at, at.stepTo(c, i, j), x)
			if e, ok := c.Closed(); ok {
				same(t, "the closed form "+e.String()+" of", c, at, at.value(e), x)
			}
			if lo, ok := MinChain(c, d); ok && (at.run(lo).Cmp(x) > 0 || at.run(lo).Cmp(y) > 0) {
				t.Fatalf("%v is above %v or %v at %v", lo, c, d, at)
			}
			if hi, ok := MaxChain(c, d); ok && (at.run(hi).Cmp(x) < 0 || at.run(hi).Cmp(y) < 0) {
				t.Fatalf("%v is below %v or %v at %v", hi, c, d, at)
			}
		})
	})
}

func TestPolynomialChainsHaveOneForm(t *testing.T) {
	forSeeds(t, 500, func(g *generator) {
		i, j := g.nested()
		a, b := g.specimen(2).Expr, g.specimen(2).Expr
		if !a.polynomialIn(i) || !a.polynomialIn(j) || !b.polynomialIn(i) || !b.polynomialIn(j) {
			return
		}
		c, d := ChainOf(a, i, j), ChainOf(b, i, j)
		if got, want := c.Mul(d).Sub(c), ChainOf(a.Mul(b).Sub(a), i, j); !got.Equal(want) {
			t.Fatalf("the rules give %v, and differences %v", got, want)
		}
	})
}

func TestTrendsHold(t *testing.T) {
	var p Prover
	seen := map[Trend]bool{}
	forSeeds(t, 400, func(g *generator) {
		i, j := g.nested()
		c, k := g.chain(2, i, j), pick(g, i, j)
		f := (*Facts)(nil).And(GE(pick(g, g.vars...), Int(g.Int64N(3))))
		trend := p.Trend(f, c, k)
		seen[trend] = true
		for range 10 {
			at := g.iteration()
			defined(func() {
				sign := at.with(k.Expr(), at[k.rank]+1).run(c).Cmp(at.run(c))
				if at.satisfies(f) && ![]bool{true, sign == 0, sign >= 0, sign > 0, sign <= 0, sign < 0}[trend] {
					t.Fatalf("%s is not %v in %v at %v", c.Labelled(), trend, k, at)
				}
			})
		}
	})
	if len(seen) != 6 {
		t.Errorf("only these trends came up: %v", seen)
	}
}
