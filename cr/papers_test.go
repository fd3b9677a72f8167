package cr

import (
	"math/big"
	"testing"
)

// These tests derive the worked examples of three papers by van Engelen and others:
// "An Efficient Algorithm for Pointer-to-Array Access Conversion", "A Unified Framework
// for Nonlinear Dependence Testing and Symbolic Analysis" and "Efficient Symbolic
// Analysis for Optimizing Compilers". Each is checked by running its loop in Go.

// A study is the scope of one example. Its last variables count the loops, from 0.
type study struct {
	*testing.T
	scope
	loops []*Sym
}

func newStudy(t *testing.T, names string, loops ...string) study {
	st := study{T: t, scope: newScope("x " + names)}
	for _, name := range loops {
		st.loops = append(st.loops, st.scope[name].Sym())
	}
	return st
}

// solve names the value at the top of the loop of a variable whose next value is given in x.
func (st study) solve(name, init, next, loop string) Expr {
	st.Helper()
	e, ok := Recur(st.scope["x"].Sym(), st.expr(init), st.expr(next), st.scope[loop].Sym())
	if !ok {
		st.Fatalf("x = %s has no closed form", next)
	}
	st.scope[name] = e
	return e
}

// after names the value of a variable once its loop has run so many times.
func (st study) after(name, variable, loop, trips string) {
	st.scope[name] = st.scope[variable].Subst(st.scope[loop].Sym(), st.expr(trips))
}

// chain asserts the chain of an expression and, unless empty, the closed form of that.
func (st study) chain(text, want, closed string) Chain {
	st.Helper()
	c := ChainOf(st.expr(text), st.loops...)
	if got := c.Labelled(); got != want {
		st.Errorf("the chain of %s is %s, want %s", text, got, want)
	}
	if got, ok := c.Closed(); !ok || closed != "" && !got.Equal(st.expr(closed)) {
		st.Errorf("the closed form of %v is %v, want %s", c, got, closed)
	}
	return c
}

// spans asserts the least and the greatest value of c under the facts.
func (st study) spans(c Chain, facts, lo, hi string) {
	st.Helper()
	var p Prover
	if l, h, ok := p.Extremes(st.facts(facts), c, st.loops[0].rank-1); !ok || !l.Equal(st.expr(lo)) || !h.Equal(st.expr(hi)) {
		st.Errorf("%v spans %v to %v, want %s to %s", c, l, h, lo, hi)
	}
}

// at returns the value that stepping gives c. The values are those of the variables, in order.
func (st study) at(c Chain, values ...int64) int64 {
	st.Helper()
	at := point{}
	for i, v := range values {
		at[int64(i+2)] = v
	}
	v := at.stepTo(c, st.loops...)
	if e, ok := c.Closed(); ok {
		at.expect(st.T, e, v)
	}
	return new(big.Int).Div(v.Num(), v.Denom()).Int64()
}

func (st study) ran(c Chain, got int64, values ...int64) {
	st.Helper()
	if want := st.at(c, values...); got != want {
		st.Fatalf("at %v the loop has %d, and %v has %d", values, got, c, want)
	}
}

func TestPointerAccessDescriptions(t *testing.T) {
	st := newStudy(t, "a i+", "i")
	for name, next := range map[string]string{"p": "x+1", "q": "x-2", "r": "x+i", "s": "x+2*i"} {
		st.solve(name, "a", next, "i")
	}
	table := []Chain{
		st.chain("a+i", "{a, +, 1}_i", "a+i"),
		st.chain("a+2*i+1", "{a+1, +, 2}_i", "a+2*i+1"),
		st.chain("a+(i*i-i)/2", "{a, +, 0, +, 1}_i", "a+(i*i-i)/2"),
		st.chain("a+pow(2,i)", "{a+1, +, 1, *, 2}_i", "a+pow(2,i)"),
		st.chain("p", "{a, +, 1}_i", "a+i"),
		st.chain("q", "{a, +, -2}_i", "a-2*i"),
		st.chain("r", "{a, +, 0, +, 1}_i", "a+(i*i-i)/2"),
		st.chain("s", "{a, +, 0, +, 2}_i", "a+i*i-i"),
	}
	const a int64 = 100
	p, q, r, s := a, a, a, a
	for i := range int64(12) {
		for row, v := range []int64{a + i, a + 2*i + 1, a + (i*i-i)/2, a + 1<<i, p, q, r, s} {
			st.ran(table[row], v, a, i)
		}
		p, q, r, s = p+1, q-2, r+i, s+2*i
	}
}

// Figure 9: p += j++; *p++ = *q--.
func TestCoupledPointerUpdate(t *testing.T) {
	st := newStudy(t, "a b j n i+", "i")
	st.solve("J", "j", "x+1", "i")
	st.solve("p", "a", "x+J+1", "i")
	st.solve("q", "b+n", "x-1", "i")
	store := st.chain("p+J", "{a+j, +, j+2, +, 1}_i", "a+(i+1)*j+i*(i+3)/2")
	load := st.chain("q", "{b+n, +, -1}_i", "b+n-i")
	st.spans(load, "i<n", "b+1", "b+n")
	var p, q, j int64 = 10, 509, 3
	for i := range int64(9) {
		p, j = p+j, j+1
		st.ran(store, p, 10, 500, 3, 9, i)
		st.ran(load, q, 10, 500, 3, 9, i)
		p, q = p+1, q-1
	}
}

func TestLspAz(t *testing.T) {
	st := newStudy(t, "f lsp i+ j+", "i", "j")
	st.solve("inner", "0", "x-1", "j")
	st.after("moved", "inner", "j", "i+1")
	st.solve("F", "f+2", "x+moved+i+2", "i")
	st.solve("L", "lsp+2", "x+2", "i")
	store := st.chain("F+inner", "{{f+2, +, 1}_i, +, -1}_j", "f+i-j+2")
	last := st.chain("F+moved", "f+1", "f+1")
	coef := st.chain("L", "{lsp+2, +, 2}_i", "lsp+2*i+2")
	st.spans(store, "i<=3; j<=i", "f+2", "f+5")
	var f, lsp int64 = 2, 2
	for i := int64(2); i <= 5; i++ {
		for j := int64(1); j < i; j, f = j+1, f-1 {
			st.ran(store, f, 0, 0, i-2, j-1)
			st.ran(coef, lsp, 0, 0, i-2, j-1)
		}
		st.ran(last, f, 0, 0, i-2)
		f, lsp = f+i, lsp+2
	}
}

func TestRadix2FFT(t *testing.T) {
	st := newStudy(t, "N+ s+ i+ j+", "s", "i", "j")
	st.solve("b", "N/2", "x/2", "s")
	st.solve("n", "2", "x*2", "s")
	st.solve("p", "0", "x+b+b", "i")
	st.chain("n", "{2, *, 2}_s", "pow(2,s+1)")
	st.chain("b", "{N/2, /, 2}_s", "N/pow(2,s+1)")
	upper := st.chain("p+j", "{{0, +, {N/2, /, 2}_s * 2}_i, +, 1}_j", "j+2*i*(N/pow(2,s+1))")
	lower := ChainOf(st.expr("p+b+j"), st.loops...)
	st.spans(upper, "i<n/2; j<b", "0", "N-2")
	var prover Prover
	f := st.facts("i<n/2; j<b")
	if !prover.Prove(f, st.cond("p+b+j<N")) || !prover.Prove(f, st.cond("p+j<p+b")) {
		t.Error("the two wings are not shown to be apart and inside the array")
	}
	const size int64 = 32
	for s, b, n := int64(0), size/2, int64(2); s < 5; s, b, n = s+1, b/2, n*2 {
		p, q := int64(0), b
		for i := range n / 2 {
			for j := range b {
				st.ran(upper, p, size, s, i, j)
				st.ran(lower, q, size, s, i, j)
				p, q = p+1, q+1
			}
			p, q = p+b, q+b
		}
	}
}

// Figure 6. One path has p += i, q += i, k += 2, and the other p++, q += i, k += m, m += 2.
func TestConditionalUpdates(t *testing.T) {
	st := newStudy(t, "A B n+ i+", "i")
	i := st.loops[0]
	along := func(init string, step Chain) Chain { return NewChain(leaf(st.expr(init)), Plus, step, i) }
	type pair struct{ lo, hi Chain }
	bounds := func(lo, hi string, paths ...Chain) pair {
		b := pair{paths[0], paths[0]}
		for _, c := range paths[1:] {
			b.lo, _ = MinChain(b.lo, c)
			b.hi, _ = MaxChain(b.hi, c)
		}
		if b.lo.String() != lo || b.hi.String() != hi {
			t.Errorf("%v lie between %v and %v, want %s and %s", paths, b.lo, b.hi, lo, hi)
		}
		return b
	}
	counter := along("0", number(1))
	P := bounds("A", "{A, +, 1, +, 1}", along("A", counter), along("A", number(1)))
	Q := bounds("{B, +, 0, +, 1}", "{B, +, 0, +, 1}", along("B", counter), along("B", counter))
	M := bounds("0", "{0, +, 2}", number(0), along("0", number(2)))
	K := bounds("0", "{0, +, 2, +, 2}", along("0", number(2)), along("0", M.lo), along("0", M.hi))
	st.spans(P.hi, "i<=n", "A", "A+(n*n+n)/2")
	st.spans(Q.hi, "i<=n", "B", "B+(n*n-n)/2")
	st.spans(K.hi.Add(number(2)), "i<=n", "2", "n*n+n+2")
	const trips = 6
	for choices := range 1 << trips {
		var p, q, k, m int64
		for i := range int64(trips) {
			for b, v := range map[*pair]int64{&P: p, &Q: q, &K: k, &M: m} {
				if v < st.at(b.lo, 0, 0, trips, i) || v > st.at(b.hi, 0, 0, trips, i) {
					t.Fatalf("%d is outside %v and %v in iteration %d", v, b.lo, b.hi, i)
				}
			}
			if q += i; choices>>i&1 == 1 {
				p, k = p+i, k+2
			} else {
				p, k, m = p+1, k+m, m+2
			}
		}
	}
}

func TestValueRanges(t *testing.T) {
	st := newStudy(t, "n+ m+ j+ i+", "j", "i")
	st.solve("k", "0", "x+i", "i")
	for _, c := range []struct {
		text, chain, lo, hi string
		value               func(n, j, i int64) int64
	}{
		{"k", "{0, +, 0, +, 1}_i", "0", "(n*n-n)/2", func(_, _, i int64) int64 { return (i*i - i) / 2 }},
		{"n*j+i+2*k+1", "{{1, +, n}_j, +, 1, +, 2}_i", "1", "n*n+m*n+1", func(n, j, i int64) int64 { return n*j + i*i + 1 }},
		{"i*(i-1)", "{0, +, 0, +, 2}_i", "0", "n*n-n", func(_, _, i int64) int64 { return i * (i - 1) }},
		{"pow(2,i)-i", "{1, +, 0, +, 1, *, 2}_i", "1", "pow(2,n)-n", func(_, _, i int64) int64 { return 1<<i - i }},
	} {
		chain := st.chain(c.text, c.chain, c.text)
		st.spans(chain, "i<=n; j<=m", c.lo, c.hi)
		const n, m = 7, 3
		seen := Interval{NoMax, NoMin}
		for j := range int64(m + 1) {
			for i := range int64(n + 1) {
				v := c.value(n, j, i)
				st.ran(chain, v, n, m, j, i)
				seen = seen.Union(Interval{v, v})
			}
		}
		st.ran(leaf(st.expr(c.lo)), seen.Lo, n, m)
		st.ran(leaf(st.expr(c.hi)), seen.Hi, n, m)
	}
}

func TestRangesOfChainsThatTurn(t *testing.T) {
	st := newStudy(t, "i+", "i")
	var p Prover
	for _, text := range []string{"i*(40-i)", "(i-7)*(i-7)", "i*(i-10)*(i-30)", "i*i*(i-20)*(i-33)"} {
		c, seen := ChainOf(st.expr(text), st.loops...), Interval{NoMax, NoMin}
		for i := range int64(36) {
			v := st.at(c, i)
			seen = seen.Union(Interval{v, v})
		}
		f := st.facts("i<36")
		st.spans(c, "i<36", Int(seen.Lo).String(), Int(seen.Hi).String())
		if r, trend := p.Range(f, st.expr(text)), p.Trend(f, c, st.loops[0]); r != seen || trend != NoTrend {
			t.Errorf("%s has the range %v and is %v, want %v and no trend", text, r, trend, seen)
		}
	}
}

// Figures 7 and 8: the value range test and the extreme value test.
func TestNoDependence(t *testing.T) {
	st := newStudy(t, "A n d+ u+ j+", "d", "u", "j")
	gap := st.chain("A+2*n-d", "{A+2*n, +, -1}_d", "").Sub(st.chain("A+d", "{A, +, 1}_d", ""))
	st.spans(gap, "d<n", "2", "2*n")
	st.solve("p", "0", "x+u+1", "u")
	gap = st.chain("d-(p+j+1)", "{{{-1, +, 1}_d, +, -1, +, -1}_u, +, -1}_j", "")
	var prover Prover
	e, _ := gap.Closed()
	if r := prover.Range(st.facts("d<u; u<n; j<=u"), e); r.Hi != -2 {
		t.Errorf("a write lies %v from a later read, want at most -2", r)
	}
	for u, p := int64(0), int64(0); u < 6; u++ {
		for j := range u + 1 {
			p++
			for d := range u {
				st.ran(gap, d-p, 0, 6, d, u, j)
			}
		}
	}
}

// A difference table of five rows takes t for a cubic. The paper's closed form has
// -180*c where running the loop gives -120*a-60*c.
func TestDegreeFive(t *testing.T) {
	st := newStudy(t, "a b c d i+", "i")
	st.solve("D", "d", "x+i", "i")
	st.solve("C", "c", "x+D", "i")
	st.solve("gap", "b-a", "x+C+2", "i")
	st.solve("t", "a", "x+gap", "i")
	chain := st.chain("t", "{a, +, b-a, +, c+2, +, d, +, 0, +, 1}_i", "")
	want := st.expr("120*a+pow(i,5)-10*pow(i,4)+(20*d+35)*pow(i,3)+(60*c-60*d+70)*i*i+(120*b-120*a-60*c+40*d-96)*i").Over(120)
	if got, _ := chain.Closed(); !got.Equal(want) {
		t.Errorf("t is %v, want %v", got, want)
	}
	var a, b, c, d int64 = 3, -5, 7, 2
	for i := range int64(15) {
		st.ran(chain, a, 3, -5, 7, 2, i)
		a, b, c, d = b, c+2*b-a+2, c+d, d+i
	}
}

func TestMDG(t *testing.T) {
	st := newStudy(t, "n m i+ k+ l+", "i", "k", "l")
	st.solve("jiz", "2", "x+n+1", "i")
	st.solve("moved", "0", "x+1", "k")
	st.after("all", "moved", "k", "m")
	st.solve("ik", "1", "x+all", "i")
	st.solve("ji", "jiz", "x+1", "l")
	st.solve("ikl", "ik+moved+m", "x+m", "l")
	c := st.chain("ji", "{{2, +, n+1}_i, +, 1}_l", "l+i*(n+1)+2")
	v := st.chain("ikl", "{{{m+1, +, m}_i, +, 1}_k, +, m}_l", "k+m*(i+l+1)+1")
	st.spans(v, "i<n; k<m; l<n-i", "m+1", "n*m+m")
	const n, m = 5, 3
	var ik, jiz int64 = 1, 2
	for i := range int64(n) {
		for k := range int64(m) {
			ji, ikl := jiz, ik+m
			for l := range n - i {
				st.ran(c, ji, n, m, i, k, l)
				st.ran(v, ikl, n, m, i, k, l)
				ikl, ji = ikl+m, ji+1
			}
			ik++
		}
		jiz += n + 1
	}
}

func TestTRFD(t *testing.T) {
	st := newStudy(t, "m+ left+ i+ j+ k+ l+", "i", "j", "k", "l")
	st.solve("inK", "0", "x+i+2+k", "k")
	st.after("allK", "inK", "k", "m-i-1")
	st.solve("ij", "0", "x+i+1", "i")
	st.solve("inJ", "0", "x+(i-j+1)+allK+(ij+j+1)+left", "j")
	st.after("allJ", "inJ", "j", "i+1")
	st.solve("inI", "0", "x+allJ", "i")
	c := st.chain("inI+inJ+(i-j+1)+inK+l+1",
		"{{{{2, +, (m+m*m+2*left+4)/2, +, (m+m*m+2*left+2)/2}_i, +, (m+m*m+2*left)/2}_j, +, {2, +, 1}_i, +, 1}_k, +, 1}_l", "")
	var p Prover
	for i, want := range []Trend{StrictlyRising, Rising, StrictlyRising, StrictlyRising} {
		if got := p.Trend(nil, c, st.loops[i]); got != want {
			t.Errorf("the step %v in %v is %v, want %v", c.Step(st.loops[i]), st.loops[i], got, want)
		}
	}
	const m, left = 5, 7
	var ij, ijkl int64
	for i := int64(1); i <= m; i++ {
		for j := int64(1); j <= i; j++ {
			ij, ijkl = ij+1, ijkl+i-j+1
			for k := i + 1; k <= m; k++ {
				for l := int64(1); l <= k; l++ {
					ijkl++
					st.ran(c, ijkl, m, left, i-1, j-1, k-i-1, l-1)
				}
			}
			ijkl += ij + left
		}
	}
}
