package cr

import (
	"math/big"
	"testing"
)

// execute runs x = next from init for several values of the invariants a, c and m,
// which have ranks 1 to 3, and compares each value with the closed form.
func execute(t *testing.T, s scope, init, next, closed Expr, trips int64) {
	t.Helper()
	x, k := s["x"].Rank(), s["k"].Rank()
	for _, v := range [][3]int64{{0, 0, 1}, {1, 1, 2}, {-3, 2, 5}, {7, 5, 3}, {-1, 13, 8}, {100, 3, 4}, {2, 6, 7}} {
		at := point{1: v[0], 2: v[1], 3: v[2]}
		for want := at.integer(init); at[k] <= trips && want.IsInt64(); at[k]++ {
			at.expect(t, closed, new(big.Rat).SetInt(want))
			at[x] = want.Int64()
			want = at.integer(next)
		}
	}
}

func TestSumAgreesWithTheLoop(t *testing.T) {
	s := newScope("a c+ m+ k+ x")
	for _, step := range []string{
		"3", "a", "k", "a*k+c", "k*k*k*k*k-a*k*k", "k*(k+1)/2",
		"pow(2,k)", "k*k*pow(3,k)+k", "a*pow(4,k+c)", "pow(2,k)*pow(3,k)", "pow(-1,k)", "pow(-2,k)*k", "pow(0,k)",
		"pow(a,k)", "pow(2,a+k)", "pow(2,c-k)", "pow(2,k-1)",
		"k/2", "(k+a)/3", "(a-k)/4", "(k+c)/(m+1)", "k%2", "(k+a)%4", "k%100", "(3*k+1)/4", "k*(k%2)", "(2*k+a)%3", "k*k%3",
		"when(k&1==0,1,0)", "when((k+a)&1==0,2,c)", "when(k%10==3,1,0)", "when((k+a)%10==3,1,0)", "when((a-k)%10<4,1,-1)",
		"when(k%4096<17,1,2)", "when(k&4!=0,1,0)", "when(k%2==0,when(k%3==0,1,0),0)", "when(k%3==0,k,1)", "k+when(k%50==7,a,0)",
		"when((4*k+a)%8==0,1,0)", "when(k%40==1,k,0)",
		"when(k<a,2,c)", "when(3*k>=a,k,1)", "when(k==a,5,1)", "when(2*k!=c,k,9)", "min(k,a)", "max(a-k,0)*k",
		"when(k<c,when(k>a,1,2),3)", "when(k<c,k%2,0)", "min(k,c)-max(0,k-a)+1",
	} {
		t.Run(step, func(t *testing.T) {
			closed, ok := Sum(s.expr(step), s["k"].Sym())
			if !ok {
				t.Fatal("no closed form")
			}
			execute(t, s, Expr{}, s.expr("x+"+step), closed, 110)
		})
	}
}

func TestRecurAgreesWithTheLoop(t *testing.T) {
	for _, next := range []string{
		"x", "x+c", "x+k*k", "2*x", "3*x+c", "2*x+k", "2*x+pow(2,k)", "-2*x+k*pow(3,k)", "c*x", "c*x+m", "c-x", "k-x",
		"x*(k+1)", "x*(k+3)", "x*(2*k+2)", "x*(k+c+1)", "x*(c-k)", "x*k", "x*pow(2,k)",
		"x/2", "x/m", "(x+1)/2", "(x+3)/4", "(x+1)%8", "(x+c)%m", "(x-1)%m", "(x-c)%8", "(x+k)%5", "(x+3)&15", "c+(x-c+1)%m",
		"min(x+2,c)", "max(x-1,0)", "min(x-1,c)", "max(x+c,m)", "min(x+a,c)", "max(x,c)", "when(x+1>m,m,x+1)",
		"when(x<c,x+1,x)", "when(x>0,x-3,x)", "x^1", "when(x==0,1,0)",
		"c", "k", "k*k+c", "k/2", "a+k+1",
	} {
		t.Run(next, func(t *testing.T) {
			for _, s := range []scope{newScope("a c+ m+ k+ x"), newScope("a c+ m+ x k+")} {
				for _, init := range []string{"a", "0", "1"} {
					closed, ok := Recur(s["x"].Sym(), s.expr(init), s.expr(next), s["k"].Sym())
					if !ok && (next != "x^1" || init != "a") {
						t.Fatalf("no closed form from %s", init)
					} else if ok {
						execute(t, s, s.expr(init), s.expr(next), closed, 20)
					}
				}
			}
		})
	}
}

func TestRecurIsPlain(t *testing.T) {
	s := newScope("a c+ m+ k+ x")
	for _, c := range [][3]string{
		{"a", "x+4", "a+4*k"},
		{"0", "(x+1)%8", "k%8"},
		{"0", "(x+1)%m", "k%m"},
		{"0", "1-x", "k%2"},
		{"-1", "k", "k-1"},
		{"1", "2*x+1", "2*pow(2,k)-1"},
		{"1", "x*(k+1)", "fact(k)"},
		{"0", "x+k%2", "k/2"},
		{"0", "x+when(k%10==3,1,0)", "(k+6)/10"},
		{"0", "x+when(k<c,1,0)", "min(k,c)"},
		{"0", "min(x+1,c)", "min(k,c)"},
	} {
		if got, _ := Recur(s["x"].Sym(), s.expr(c[0]), s.expr(c[1]), s["k"].Sym()); !got.Equal(s.expr(c[2])) {
			t.Errorf("x = %s from %s is %v, want %s", c[1], c[0], got, c[2])
		}
	}
}

func TestRecurDeclines(t *testing.T) {
	s := newScope("a k+ x")
	for _, next := range []string{"x*x", "x+fact(k)", "x+a/(k+1)", "x+x/2", "x*(k*k+1)", "x+when(k%5000==0,1,0)"} {
		if got, ok := Recur(s["x"].Sym(), s["a"], s.expr(next), s["k"].Sym()); ok {
			t.Errorf("x = %s is solved as %v", next, got)
		}
	}
}

func BenchmarkRecurAffine(b *testing.B) {
	s := newScope("a k+ x")
	x, k, init, next := s["x"].Sym(), s["k"].Sym(), s["a"], s.expr("x+4")
	b.ReportAllocs()
	for b.Loop() {
		Recur(x, init, next, k)
	}
}

// loop declares an invariant a, a counter k and a state x.
func (g *generator) loop() (k, x Expr) {
	g.vars[1], g.vars[2] = Var("k", 2, natural), Var("x", 3, whole)
	return g.vars[1], g.vars[2]
}

// update returns the next value of x, most often in a shape that Recur knows.
func (g *generator) update(x Expr) Expr {
	all := g.vars
	g.vars = all[:1+g.IntN(2)]
	a, b, c := g.specimen(g.IntN(4)).Expr, g.specimen(g.IntN(2)).Expr, Int(g.number())
	g.vars = all
	moved := x.Add(pick(g, b, c))
	return pick(g, x.Add(a), x.Add(a), x.Add(a), x.Mul(b).Add(a), x.Mul(c).Add(a), x.Mul(a), a, b.Sub(x),
		c.Add(Mod(moved, b)), Mod(x.Add(a), c), Floor(moved, b).Add(c), Floor(moved, c), Min(moved, b), Max(moved, b),
		If(LT(x.Mul(c), b), moved, x), If(EQ(x, b), c, moved), g.specimen(2).Expr)
}

func TestRecurOnRandomLoops(t *testing.T) {
	solved, asked := 0, 0
	forSeeds(t, 5000, func(g *generator) {
		k, x := g.loop()
		init, next := pick(g, g.vars[0], Int(g.number())), g.update(x)
		closed, ok := Recur(x.Sym(), init, next, k.Sym())
		if asked++; !ok {
			return
		}
		solved++
		at := g.point()
		at[2] = 0
		defined(func() {
			for want := at.integer(init); at[2] < 14 && want.IsInt64(); at[2]++ {
				at[3] = want.Int64()
				later := at.integer(next)
				if got := at.value(closed); !got.IsInt() || got.Num().Cmp(want) != 0 {
					t.Fatalf("x = %v from %v is solved as %v, which at %v is %v, want %v", next, init, closed, at, got, want)
				}
				want = later
			}
		})
	})
	if solved*2 < asked {
		t.Errorf("solved only %d of %d loops", solved, asked)
	}
}
