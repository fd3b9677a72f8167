package cr_test

import (
	"fmt"

	"dspcheck/cr"
)

var natural = cr.Interval{Lo: 0, Hi: cr.NoMax}

// A pointer walks the rows of a packed triangle:
//
//	for (i = 0; i < n; i++)
//		for (j = 0; j <= i; j++)
//			*p++ = 0;
func Example() {
	n, i, j := cr.Var("n", 1, natural), cr.Var("i", 2, natural), cr.Var("j", 3, natural)
	row, _ := cr.Sum(i.Plus(1), i.Sym())
	index := row.Add(j)
	fmt.Println(cr.ChainOf(index, i.Sym(), j.Sym()), "is", cr.ClassOf(index, i.Sym(), j.Sym()))

	var p cr.Prover
	var f *cr.Facts
	last, _ := p.Upper(f.And(cr.LT(i, n), cr.LE(j, i)), index, n.Rank())
	fmt.Println("it needs", last.Plus(1), "elements")
	// Output:
	// {{0, +, 1, +, 1}, +, 1} is polynomial
	// it needs (n+n*n)/2 elements
}

func ExampleChainOf() {
	n, k := cr.Var("n", 1, natural), cr.Var("k", 2, natural)
	stride := cr.Pow(cr.Int(2), k)
	for _, e := range []cr.Expr{k.Mul(k).Mul(k), stride.Mul(n), cr.Floor(n, stride), cr.Factorial(k), cr.Mod(k, cr.Int(8))} {
		fmt.Println(cr.ChainOf(e, k.Sym()), cr.ClassOf(e, k.Sym()))
	}
	// Output:
	// {0, +, 1, +, 6, +, 6} polynomial
	// {n, *, 2} geometric
	// {n, /, 2} geometric
	// {1, *, 1, +, 1} factorial
	// k%8 periodic
}

func ExampleChain_Mul() {
	k := cr.Var("k", 1, natural)
	counter := cr.ChainOf(k, k.Sym())
	square := counter.Mul(counter)
	closed, _ := square.Closed()
	fmt.Println(square, "is", closed, "and steps by", square.Step(k.Sym()))
	// Output: {0, +, 1, +, 2} is k*k and steps by {1, +, 2}
}

// The sum of the factorials has no closed form, but it can be stepped.
func ExampleChain_Values() {
	k := cr.Var("k", 1, natural).Sym()
	total := cr.NewChain(cr.Chain{}, cr.Plus, cr.ChainOf(cr.Factorial(k.Expr()), k), k)
	var values []cr.Chain
	for v := range total.Values(k) {
		if values = append(values, v); len(values) == 7 {
			break
		}
	}
	fmt.Println(total, values)
	// Output: {0, +, 1, *, 1, +, 1} [0 1 2 4 10 34 154]
}

// One branch adds 3 to an index, and the other adds the counter.
func ExampleMaxChain() {
	k := cr.Var("k", 1, natural).Sym()
	fixed := cr.NewChain(cr.Chain{}, cr.Plus, cr.ChainOf(cr.Int(3)), k)
	growing := cr.NewChain(cr.Chain{}, cr.Plus, cr.ChainOf(k.Expr(), k), k)
	lo, _ := cr.MinChain(fixed, growing)
	hi, _ := cr.MaxChain(fixed, growing)
	fmt.Println(lo, "to", hi)
	// Output: 0 to {0, +, 3, +, 1}
}

func ExampleProver_Trend() {
	k := cr.Var("k", 1, natural)
	arch := cr.ChainOf(k.Mul(cr.Int(10).Sub(k)), k.Sym())
	var p cr.Prover
	var f *cr.Facts
	fmt.Println(p.Trend(f.And(cr.LT(k, cr.Int(5))), arch, k.Sym()))
	f = f.And(cr.LE(k, cr.Int(12)))
	lo, hi, _ := p.Extremes(f, arch, 0)
	fmt.Println(p.Trend(f, arch, k.Sym()), lo, hi)
	// Output:
	// strictly rising
	// no trend -24 25
}

// A ring index advances by x = (x + 3) % 16.
func ExampleRecur() {
	k, x := cr.Var("k", 1, natural), cr.Var("x", 2, natural)
	closed, _ := cr.Recur(x.Sym(), cr.Int(0), cr.Mod(x.Plus(3), cr.Int(16)), k.Sym())
	fmt.Println(closed)
	// Output: (3*k)%16
}

func ExampleProver_Prove() {
	rows, cols := cr.Var("rows", 1, natural), cr.Var("cols", 2, natural)
	i, j := cr.Var("i", 3, natural), cr.Var("j", 4, natural)
	var p cr.Prover
	var f *cr.Facts
	f = f.And(cr.LT(i, rows), cr.LT(j, cols))
	fmt.Println(p.Prove(f, cr.LT(i.Mul(cols).Add(j), rows.Mul(cols))))

	// With the wrong stride there is no proof, and there are values that break it.
	inside := cr.LT(i.Mul(rows).Add(j), rows.Mul(cols))
	m, found := p.Solve(f.And(inside.Not()))
	fmt.Println(p.Prove(f, inside), found, m.Eval(rows), m.Eval(cols), m.Eval(i), m.Eval(j))
	// Output:
	// true
	// false true 2 1 1 0
}
