package engine

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/regions/internal/formula"
	"dspcheck/regions/internal/induction"
)

// fits proves that x is never negative at an access in the loop l. It goes
// further than a plain proof where x is not linear.
func (j *judge) fits(f *cr.Facts, l *Loop, x cr.Expr) bool {
	if j.prover.Holds(f, cr.GE(x, zero)) {
		return true
	}
	if j.prover.Hurried() || l == nil || !j.ClosedForm(x) {
		return false
	}
	if !x.Linear() && j.mentions(x, Entry) {
		if most, ok := j.bounds.upper(f, x.Neg()); ok && j.prover.Holds(f, cr.LE(most, zero)) {
			return true
		}
	}
	const maxNesting = 2
	return (j.closed || !j.mentions(x, Entry)) && j.fitsEach(f, x, maxNesting)
}

// fitsEach takes one by one the stages of a transform, and its sizes. The word
// size limits their number, and each case is nearly linear.
func (j *judge) fitsEach(f *cr.Facts, x cr.Expr, depth int) bool {
	v, values := j.cases(f, x)
	for _, n := range values {
		put := formula.Substitution(map[int64]cr.Expr{v.Rank(): cr.Int(n)})
		g, y := f.Map(put), put(x)
		if j.prover.Glance(g, cr.GE(y, zero)) || slices.ContainsFunc(g.Conds(), never.Equal) {
			continue
		}
		if j.prover.Hurried() || (depth == 1 || !j.fitsEach(g, y, depth-1)) && !j.prover.Holds(g, cr.GE(y, zero)) {
			return false
		}
	}
	return v != nil
}

// cases returns a variable that x is not linear in, and all of its few values.
func (j *judge) cases(f *cr.Facts, x cr.Expr) (*cr.Sym, []int64) {
	for _, c := range f.Conds() {
		for _, v := range c.E.Vars() {
			if n := v.Expr(); c.Rel == cr.Zero && x.Mentions(v) && c.Equal(cr.EQ(cr.And(n, n.Plus(-1)), zero)) {
				if r := j.prover.Range(f, n); r.Lo >= 0 && r.Hi <= 1<<induction.MaxRows {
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
		case s.Kind() == cr.KindIf && s.Arg(0).Size() == 1 && j.mentions(s.Arg(0), Counter):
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
	r := j.prover.Range(f, lowest.Expr())
	if !r.Finite() || r.Hi-r.Lo > induction.MaxRows {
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
