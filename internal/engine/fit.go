package engine

import "dspcheck/cr"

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
	var stages *Loop
	for ; l != nil; l = l.Parent {
		staged := func(s *cr.Sym) bool {
			return (s.Kind() == cr.KindIf || s.Kind() == cr.KindPow) && s.Expr().Mentions(l.Counter)
		}
		if n, ok := l.Last.Const(); ok && l.Finite && n <= maxRows && x.Find(staged) != nil {
			stages = l
		}
	}
	return stages != nil && e.fitsEach(f, stages, x)
}

// fitsEach takes the iterations of a short loop one by one.
func (e *evaluator) fitsEach(f *cr.Facts, l *Loop, x cr.Expr) bool {
	last, _ := l.Last.Const()
	for row := last; row >= 0; row-- {
		put := substitution(map[int64]cr.Expr{l.Counter.Rank(): cr.Int(row)})
		if !e.holds(f.Map(put), cr.GE(put(x), zero)) {
			return false
		}
	}
	return true
}
