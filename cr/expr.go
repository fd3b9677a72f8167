package cr

import (
	"math/big"
	"slices"
)

// An Expr is a polynomial with rational coefficients over integer symbols: variables,
// and functions such as [Floor] and [Min] of other expressions. The zero Expr is 0.
//
// Expressions are immutable and kept in one normal form, so [Expr.Equal] decides
// equality of polynomials.
type Expr struct {
	terms []term  // in falling order of monomial, none with a zero coefficient
	c     integer // the constant term
	den   integer // divides everything and shares no factor with it; 0 stands for 1
}

type term struct {
	coef integer
	m    monomial
}

// A monomial is a product of symbols in falling order, with repeats for powers.
type monomial []*Sym

func (a monomial) cmp(b monomial) int {
	for i := range min(len(a), len(b)) {
		if c := a[i].cmp(b[i]); c != 0 {
			return c
		}
	}
	return len(a) - len(b)
}

func (a monomial) times(b monomial) monomial {
	m := append(append(make(monomial, 0, len(a)+len(b)), a...), b...)
	slices.SortFunc(m, func(x, y *Sym) int { return y.cmp(x) })
	return m
}

// over returns a / b, if b divides a.
func (a monomial) over(b monomial) (monomial, bool) {
	var rest monomial
	for _, s := range a {
		if len(b) > 0 && s.cmp(b[0]) == 0 {
			b = b[1:]
		} else {
			rest = append(rest, s)
		}
	}
	return rest, len(b) == 0
}

func (a monomial) hash() uint64 {
	h := a[0].hash
	for _, s := range a[1:] {
		h = mix(h, s.hash)
	}
	return h
}

func (a monomial) expr(coef integer) Expr {
	if len(a) == 0 || coef.is(0) {
		return Expr{c: coef}
	}
	if len(a) == 1 && coef.is(1) {
		return a[0].Expr()
	}
	if len(a) == 1 && coef.is(-1) {
		return Expr{terms: a[0].term[1:]}
	}
	return Expr{terms: []term{{coef, a}}}
}

// Int returns the constant v.
func Int(v int64) Expr { return Expr{c: smallInt(v)} }

// Uint returns the constant v.
func Uint(v uint64) Expr {
	if v <= NoMax {
		return Int(int64(v))
	}
	return Expr{c: largeInt(new(big.Int).SetUint64(v))}
}

// Const returns the value of e if it is an integer constant that fits an int64.
func (e Expr) Const() (int64, bool) {
	return e.c.small, len(e.terms) == 0 && e.Integral() && e.c.large == nil
}

// IsConst reports whether e has no symbols.
func (e Expr) IsConst() bool { return len(e.terms) == 0 }

// Is reports whether e is the constant v.
func (e Expr) Is(v int64) bool { return len(e.terms) == 0 && e.Integral() && e.c.is(v) }

func (e Expr) denom() integer {
	if e.Integral() {
		return one
	}
	return e.den
}

// maxDenominator is the greatest denominator that a closed form is built upon.
const maxDenominator = 1 << 24

func (e Expr) unwieldy() bool { return e.den.large != nil || e.den.small > maxDenominator }

// numerator returns e times its denominator.
func (e Expr) numerator() Expr { return Expr{terms: e.terms, c: e.c} }

// Equal reports whether e and f are the same polynomial.
func (e Expr) Equal(f Expr) bool {
	return e.den.cmp(f.den) == 0 && e.c.cmp(f.c) == 0 && slices.EqualFunc(e.terms, f.terms, func(a, b term) bool {
		return a.coef.cmp(b.coef) == 0 && a.m.cmp(b.m) == 0
	})
}

// same reports whether e and f, which is not constant, are one in memory. That is much quicker to tell than whether they are equal.
func (e Expr) same(f Expr) bool {
	return len(e.terms) == len(f.terms) && &e.terms[0] == &f.terms[0] && e.c == f.c && e.den == f.den
}

// Hash returns a hash of e that is the same in every run.
func (e Expr) Hash() uint64 {
	h := mix(e.c.hash(), e.den.hash())
	for _, t := range e.terms {
		h = mix(mix(h, t.coef.hash()), t.m.hash())
	}
	return h
}

// Add returns e + f.
func (e Expr) Add(f Expr) Expr { return e.addScaled(f, 1) }

// Sub returns e - f.
func (e Expr) Sub(f Expr) Expr { return e.addScaled(f, -1) }

// Plus returns e + v.
func (e Expr) Plus(v int64) Expr { return e.addScaled(Int(v), 1) }

// Neg returns -e.
func (e Expr) Neg() Expr { return e.scale(smallInt(-1)) }

// Times returns e * v.
func (e Expr) Times(v int64) Expr { return e.scale(smallInt(v)) }

// Over returns e / d without rounding. The divisor must not be zero.
func (e Expr) Over(d int64) Expr { return e.over(smallInt(d)) }

func (e Expr) over(d integer) Expr {
	if d.is(1) {
		return e
	}
	if d.sign() < 0 {
		e, d = e.Neg(), d.neg()
	}
	return e.numerator().reduce(e.denom().mul(d))
}

func (e Expr) addScaled(f Expr, sign int64) Expr {
	if len(f.terms) == 0 && e.Integral() && f.Integral() {
		e.c = e.c.add(f.c.mul(integer{small: sign}))
		return e
	}
	ka, kb, den := one, integer{small: sign}, e.denom()
	if e.den != f.den {
		g := den.gcd(f.denom())
		ka, kb = f.denom().div(g), kb.mul(den.div(g))
		den = den.mul(ka)
	}
	sum := Expr{c: e.c.mul(ka).add(f.c.mul(kb))}
	switch {
	case len(f.terms) == 0 && ka.is(1):
		sum.terms = e.terms
	case len(e.terms) == 0 && kb.is(1):
		sum.terms = f.terms
	case len(e.terms) == 0:
		sum.terms = f.numerator().scale(kb).terms
	default:
		sum.terms = mergeTerms(e.terms, ka, f.terms, kb)
	}
	return sum.reduce(den)
}

func mergeTerms(a []term, ka integer, b []term, kb integer) []term {
	out := make([]term, 0, len(a)+len(b))
	for len(a) > 0 || len(b) > 0 {
		order := len(a) - len(b)
		if len(a) > 0 && len(b) > 0 {
			order = a[0].m.cmp(b[0].m)
		}
		var t term
		if order >= 0 {
			t, a = term{a[0].coef.mul(ka), a[0].m}, a[1:]
		}
		if order <= 0 {
			t, b = term{t.coef.add(b[0].coef.mul(kb)), b[0].m}, b[1:]
		}
		if !t.coef.is(0) {
			out = append(out, t)
		}
	}
	return out
}

// reduce returns e / den in lowest terms, for an e that has no denominator.
func (e Expr) reduce(den integer) Expr {
	if den.is(1) {
		return e
	}
	g := e.content().gcd(e.c).gcd(den)
	e = e.divide(g)
	if den = den.div(g); !den.is(1) {
		e.den = den
	}
	return e
}

// content returns the greatest common divisor of the coefficients other than the constant.
func (e Expr) content() integer {
	var g integer
	for _, t := range e.terms {
		if g = g.gcd(t.coef); g.is(1) {
			break
		}
	}
	return g
}

// divide divides the coefficients by their common factor g, and rounds the constant down.
func (e Expr) divide(g integer) Expr {
	if g.is(1) {
		return e
	}
	out := Expr{terms: make([]term, len(e.terms)), c: e.c.div(g)}
	for i, t := range e.terms {
		out.terms[i] = term{t.coef.div(g), t.m}
	}
	return out
}

// primitive returns the form of e >= 0 whose coefficients share no factor.
func (e Expr) primitive() Expr {
	if e = e.numerator(); e.IsConst() {
		return e
	}
	return e.divide(e.content())
}

func (e Expr) scale(k integer) Expr {
	switch {
	case k.is(1):
		return e
	case k.is(0):
		return Expr{}
	case len(e.terms) == 0:
		return Expr{c: e.c.mul(k)}.reduce(e.denom())
	case len(e.terms) == 1 && e.Integral():
		x := e.terms[0].m.expr(e.terms[0].coef.mul(k))
		x.c = e.c.mul(k)
		return x
	}
	return Expr{terms: mergeTerms(e.terms, k, nil, one), c: e.c.mul(k)}.reduce(e.denom())
}

// Mul returns e * f.
func (e Expr) Mul(f Expr) Expr {
	if e.IsConst() {
		e, f = f, e
	}
	if f.IsConst() {
		return e.scale(f.c).over(f.denom())
	}
	terms := make([]term, 0, (len(e.terms)+1)*(len(f.terms)+1))
	for _, a := range e.terms {
		terms = append(terms, term{a.coef.mul(f.c), a.m})
		for _, b := range f.terms {
			terms = append(terms, term{a.coef.mul(b.coef), a.m.times(b.m)})
		}
	}
	for _, b := range f.terms {
		terms = append(terms, term{b.coef.mul(e.c), b.m})
	}
	return Expr{terms: collect(terms), c: e.c.mul(f.c)}.reduce(e.denom().mul(f.denom()))
}

// collect puts terms into normal form, in place.
func collect(terms []term) []term {
	slices.SortFunc(terms, func(a, b term) int { return b.m.cmp(a.m) })
	out := terms[:0]
	for _, t := range terms {
		if n := len(out) - 1; n >= 0 && out[n].m.cmp(t.m) == 0 {
			out[n].coef = out[n].coef.add(t.coef)
		} else {
			out = append(out, t)
		}
	}
	return slices.DeleteFunc(out, func(t term) bool { return t.coef.is(0) })
}

// Quo returns e / d if the division of polynomials leaves no remainder.
func (e Expr) Quo(d Expr) (Expr, bool) {
	lead := term{coef: d.c}
	if !d.IsConst() {
		lead = d.terms[0]
	}
	if lead.coef.is(0) || lead.coef.large != nil || abs64(lead.coef.small) > 1<<32 {
		return Expr{}, false
	}
	var quo Expr
	for !e.Is(0) {
		top := term{coef: e.c}
		if !e.IsConst() {
			top = e.terms[0]
		}
		m, ok := top.m.over(lead.m)
		if !ok || e.unwieldy() {
			return Expr{}, false
		}
		q := m.expr(top.coef).scale(d.denom()).Over(lead.coef.small).over(e.denom())
		quo, e = quo.Add(q), e.Sub(q.Mul(d))
	}
	return quo, true
}
