package cr

import "slices"

// wide is the size from which a limit is taken to come from a type. Such limits
// double the rows and rarely help, so they join only a question that has such a number.
const wide = 1<<15 - 1

func (e Expr) hasWide() bool {
	isWide := func(a integer) bool { return a.large != nil || abs64(a.small) >= wide/2 }
	return isWide(e.c) || slices.ContainsFunc(e.terms, func(t term) bool { return isWide(t.coef) })
}

// limits appends the rows that hold s within its interval.
func (s *Sym) limits(rows []Expr, withWide bool) []Expr {
	x := s.Expr()
	if lo := s.bounds.Lo; lo != NoMin && (withWide || lo > -wide) {
		rows = append(rows, x.Plus(-lo))
	}
	if hi := s.bounds.Hi; hi != NoMax && (withWide || hi < wide) {
		rows = append(rows, Int(hi).Sub(x))
	}
	if s.bits == 64 && withWide { // beyond what an Interval can say
		if s.bounds.Lo == 0 {
			return append(rows, Uint(1<<64-1).Sub(x))
		}
		return append(rows, Int(NoMax).Sub(x), x.Sub(Int(NoMin)))
	}
	return rows
}

// An expansion adds to a system's rows what their symbols mean.
type expansion struct {
	p        *Prover
	s        *system
	rows     []Expr
	seen     []*Sym
	withWide bool
	untyped  int64 // type ranges of variables above this rank are left out
	shallow  bool  // side conditions are settled by intervals alone
}

// run expands the rows from the given one on, including those that it adds.
func (x *expansion) run(from int) {
	const maxSymbols = 64
	for i := from; i < len(x.rows) && len(x.seen) < maxSymbols; i++ {
		x.visit(x.rows[i])
	}
}

func (x *expansion) visit(e Expr) {
	for _, t := range e.terms {
		for _, s := range t.m {
			if !containsSym(x.seen, s) {
				x.seen = append(x.seen, s)
				x.define(s)
			}
		}
	}
}

func (x *expansion) add(rows ...Expr) {
	for _, r := range rows {
		x.rows = append(x.rows, r.numerator())
	}
}

func (x *expansion) define(s *Sym) {
	v := s.Expr()
	switch {
	case !s.typed || s.rank <= x.untyped:
		x.rows = s.limits(x.rows, x.withWide)
	case s.bounds.Lo == 0:
		x.add(v)
	}
	switch a := s.args; s.kind {
	case KindFloor:
		if x.holds(a[1].Plus(-1)) {
			rem := a[0].Sub(a[1].Mul(v))
			x.add(rem, a[1].Plus(-1).Sub(rem))
			if !a[1].IsConst() && x.holds(a[0]) {
				x.add(v, a[0].Sub(v))
			}
		}
	case KindMin:
		x.add(a[0].Sub(v), a[1].Sub(v))
	case KindMax:
		x.add(v.Sub(a[0]), v.Sub(a[1]))
	case KindAnd:
		for _, arg := range a {
			if x.holds(arg) {
				x.add(v, arg.Sub(v))
			}
		}
	case KindOr, KindXor:
		x.defineUnion(s)
	case KindPow:
		x.definePower(s)
	case KindDigits:
		x.add(Pow(a[1], v).Plus(-1).Sub(a[0]))
		if x.holds(a[0].Plus(-1)) {
			x.add(v.Plus(-1), a[0].Mul(a[1]).Sub(Pow(a[1], v)))
		}
	default:
	}
}

func (x *expansion) defineUnion(s *Sym) {
	v, a, b := s.Expr(), s.args[0], s.args[1]
	if !x.holds(a) || !x.holds(b) {
		return
	}
	x.add(v, a.Add(b).Sub(v))
	if s.kind == KindOr {
		x.add(v.Sub(a), v.Sub(b))
	}
	if !x.shallow {
		x.add(Int(bitwiseInterval(s.kind, natural.Meet(x.p.rangeOf(x.s, a, true)), natural.Meet(x.p.rangeOf(x.s, b, true))).Hi).Sub(v))
		if x.rows[len(x.rows)-1].c.is(NoMax) {
			x.rows = x.rows[:len(x.rows)-1]
		}
	}
}

// definePower relates a power to its exponent and to the other powers of its base.
func (x *expansion) definePower(s *Sym) {
	v, base, n := s.Expr(), s.args[0], s.args[1]
	if base.Interval().Lo < 2 {
		return
	}
	x.add(v.Sub(n).Plus(-1))
	for _, t := range x.seen {
		if t == s || t.kind != KindPow || !t.args[0].Equal(base) {
			continue
		}
		for _, pair := range [][2]*Sym{{s, t}, {t, s}} {
			high, low := pair[0], pair[1]
			gap := high.args[1].Sub(low.args[1])
			switch scaled := low.Expr().Mul(base); {
			case !x.holds(gap):
			case gap.IsConst() && x.holds(low.args[1]):
				same := high.Expr().Sub(low.Expr().Mul(Pow(base, gap)))
				x.add(same, same.Neg())
			case x.holds(gap.Plus(-1)) && x.holds(low.args[1]):
				x.add(high.Expr().Sub(scaled))
			default:
				x.add(high.Expr().Sub(low.Expr()))
			}
		}
	}
}

// holds settles the side condition e >= 0 of an axiom.
func (x *expansion) holds(e Expr) bool {
	if r := e.Interval(); r.Lo >= 0 || r.Hi < 0 || x.shallow {
		return r.Lo >= 0
	}
	inner := expansion{p: x.p, s: x.s, shallow: true, untyped: NoMax}
	inner.rows = append(slices.Clip(x.s.rows), e.numerator().Neg().Plus(-1))
	inner.run(0)
	return x.p.contradictory(inner.rows)
}

// multiply adds products of rows. It keeps to those that bring no new monomial:
// such a product is what turns i < n into i*m + m <= n*m.
func (x *expansion) multiply() {
	const maxProducts, maxFactorTerms = 40, 4
	var products []monomial
	for _, r := range x.rows {
		for _, t := range r.terms {
			if len(t.m) > 1 && !slices.ContainsFunc(products, func(m monomial) bool { return m.cmp(t.m) == 0 }) {
				products = append(products, t.m)
				x.add(x.productSign(t.m)...)
			}
		}
	}
	rows, limit := x.rows, len(x.rows)+maxProducts
	for i, a := range rows {
		for _, b := range rows[i:] {
			if len(x.rows) < limit && max(len(a.terms), len(b.terms)) <= maxFactorTerms && productsKnown(a, b, products) {
				x.add(a.Mul(b))
			}
		}
	}
}

// productSign gives the lower limit of a product of many symbols, which no pair of rows would.
func (x *expansion) productSign(m monomial) []Expr {
	if lo := m.interval().Lo; lo >= 0 {
		return []Expr{m.expr(one).Plus(-lo)}
	}
	return nil
}

func productsKnown(a, b Expr, products []monomial) bool {
	for _, s := range a.terms {
		for _, t := range b.terms {
			if !slices.ContainsFunc(products, func(m monomial) bool { return isProduct(m, s.m, t.m) }) {
				return false
			}
		}
	}
	return !a.IsConst() && !b.IsConst()
}

func isProduct(m, a, b monomial) bool {
	if len(m) != len(a)+len(b) {
		return false
	}
	for _, s := range m {
		switch {
		case len(a) > 0 && a[0].hash == s.hash:
			a = a[1:]
		case len(b) > 0 && b[0].hash == s.hash:
			b = b[1:]
		default:
			return false
		}
	}
	return true
}
