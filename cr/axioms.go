package cr

import "slices"

// wide is the size from which a limit is taken to come from a type. Such limits
// double the rows and rarely help, so they join only a question that has such a number.
const wide = 1<<15 - 1

func (e Expr) hasWide() bool {
	isWide := func(a integer) bool { return a.large != nil || abs64(a.small) >= wide/2 }
	return isWide(e.c) || slices.ContainsFunc(e.terms, func(t term) bool { return isWide(t.coef) })
}

// within appends the rows that hold s within r.
func (s *Sym) within(rows []Expr, r Interval, withWide bool) []Expr {
	if r.Lo != NoMin && (withWide || r.Lo > -wide) {
		rows = append(rows, Expr{terms: s.term[:1:1], c: smallInt(-r.Lo)})
	}
	if r.Hi != NoMax && (withWide || r.Hi < wide) {
		rows = append(rows, Expr{terms: s.term[1:], c: smallInt(r.Hi)})
	}
	return rows
}

// limits appends the rows that hold s within its own range.
func (s *Sym) limits(rows []Expr, withWide bool) []Expr {
	x := s.Expr()
	rows = s.within(rows, s.bounds, withWide)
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
	powers   []*Sym
	withWide bool
	untyped  int64 // type ranges of variables above this rank are left out
	shallow  bool  // side conditions are settled by intervals alone
}

const (
	maxSymbols = 64
	maxPowers  = 6 // those that are compared with each other
)

// run expands the rows, including those that it adds.
func (x *expansion) run() {
	for i := 0; i < len(x.rows) && len(x.seen) < maxSymbols; i++ {
		x.visit(x.rows[i])
	}
}

func (x *expansion) visit(e Expr) {
	for _, t := range e.terms {
		for _, s := range t.m {
			if len(x.seen) < maxSymbols && !containsSym(x.seen, s) {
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
		x.defineQuotient(s)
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
		if x.holds(a[0].Plus(-1)) || x.holds(v.Plus(-1)) {
			x.add(v.Plus(-1), a[0].Mul(a[1]).Sub(Pow(a[1], v)))
		}
	default:
	}
}

func (x *expansion) defineQuotient(s *Sym) {
	v, a, d := s.Expr(), s.args[0], s.args[1]
	if !x.holds(d.Plus(-1)) {
		return
	}
	rem := a.Sub(d.Mul(v))
	if x.add(rem, d.Plus(-1).Sub(rem)); d.IsConst() {
		return
	}
	if x.holds(a) {
		if x.add(v, a.Sub(v)); x.holds(a.Sub(d)) {
			x.add(v.Plus(-1))
		}
	}
	// n/2^k and n/2^(k+1) are related linearly, though neither is to n.
	for _, t := range x.seen {
		for _, pair := range [...][2]*Sym{{s, t}, {t, s}} {
			if k, ok := pair[0].quotientOf(pair[1]); ok {
				rem := pair[1].Expr().Sub(pair[0].Expr().Times(k))
				x.add(rem, Int(k-1).Sub(rem))
			}
		}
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
	if !x.shallow && !x.p.spent() {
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
	if x.powers = append(x.powers, s); len(x.powers) > maxPowers {
		return
	}
	for _, t := range x.powers {
		if t == s || !t.args[0].Equal(base) {
			continue
		}
		for _, pair := range [][2]*Sym{{s, t}, {t, s}} {
			high, low := pair[0], pair[1]
			gap := high.args[1].Sub(low.args[1])
			switch scaled := low.Expr().Mul(base); {
			case !x.holds(gap):
				// A greater power has a greater exponent, and a positive one.
				if x.holds(high.Expr().Sub(low.Expr()).Plus(-1)) {
					x.add(gap.Plus(-1), high.args[1].Plus(-1), high.Expr().Sub(scaled))
				}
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
	if i := slices.IndexFunc(x.s.settled, func(a answer) bool { return a.e.Equal(e) }); i >= 0 {
		return x.s.settled[i].holds
	}
	if x.p.spent() {
		return false
	}
	inner := expansion{p: x.p, s: x.s, shallow: true, untyped: NoMax}
	inner.rows = append(append(x.p.room(), x.s.rows...), e.numerator().Neg().Plus(-1))
	defer inner.release()
	inner.run()
	holds := x.p.contradictory(inner.rows)
	x.s.settled = append(x.s.settled, answer{e, holds})
	return holds
}
