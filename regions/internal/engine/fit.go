package engine

import (
	"slices"

	"dspcheck/cr"
)

// fits proves that x is never negative at an access in the loop l. It goes
// further than a plain proof where x is not linear.
func (e *evaluator) fits(f *cr.Facts, l *Loop, x cr.Expr) bool {
	if e.holds(f, cr.GE(x, zero)) {
		return true
	}
	if e.tired() || l == nil || !e.ClosedForm(x) {
		return false
	}
	if !x.Linear() && e.mentions(x, Entry) {
		if most, ok := e.upper(f, x.Neg()); ok && e.holds(f, cr.LE(most, zero)) {
			return true
		}
	}
	const maxNesting = 2
	return (e.closed() || !e.mentions(x, Entry)) && e.fitsEach(f, x, maxNesting)
}

// fitsEach takes one by one the stages of a transform, and its sizes. The word
// size limits their number, and each case is nearly linear.
func (e *evaluator) fitsEach(f *cr.Facts, x cr.Expr, depth int) bool {
	v, values := e.cases(f, x)
	for _, n := range values {
		put := substitution(map[int64]cr.Expr{v.Rank(): cr.Int(n)})
		g, y := f.Map(put), put(x)
		if e.glance(g, cr.GE(y, zero)) || slices.ContainsFunc(g.Conds(), never.Equal) {
			continue
		}
		if e.tired() || (depth == 1 || !e.fitsEach(g, y, depth-1)) && !e.holds(g, cr.GE(y, zero)) {
			return false
		}
	}
	return v != nil
}

// cases returns a variable that x is not linear in, and all of its few values.
func (e *evaluator) cases(f *cr.Facts, x cr.Expr) (*cr.Sym, []int64) {
	for _, c := range f.Conds() {
		for _, v := range c.E.Vars() {
			if n := v.Expr(); c.Rel == cr.Zero && x.Mentions(v) && c.Equal(cr.EQ(cr.And(n, n.Plus(-1)), zero)) {
				if r := e.prover.Range(f, n); r.Lo >= 0 && r.Hi <= 1<<maxRows {
					return v, powersUpTo(r.Hi)
				}
			}
		}
	}
	var lowest *cr.Sym
	staged := func(s *cr.Sym) bool {
		var vars []*cr.Sym
		switch {
		case s.Kind() == cr.KindPow:
			vars = s.Arg(1).Vars()
		case s.Kind() == cr.KindIf && s.Arg(0).Size() == 1 && e.mentions(s.Arg(0), Counter):
			vars = s.Arg(0).Vars()
		}
		for _, v := range vars {
			if lowest == nil || v.Rank() < lowest.Rank() {
				lowest = v
			}
		}
		return false
	}
	if x.Find(staged); lowest == nil {
		return nil, nil
	}
	r := e.prover.Range(f, lowest.Expr())
	if !r.Finite() || r.Hi-r.Lo > maxRows {
		return nil, nil
	}
	var values []int64
	for n := r.Hi; n >= r.Lo; n-- {
		values = append(values, n)
	}
	return lowest, values
}

// powersUpTo returns the numbers up to limit that have at most one bit set.
func powersUpTo(limit int64) []int64 {
	values := []int64{0}
	for n := int64(1); n <= limit; n *= 2 {
		values = append(values, n)
	}
	return values
}
