package cr

import "slices"

// A Model gives values to variables, by rank.
type Model map[int64]int64

// Eval returns e with the model's values for its variables.
func (m Model) Eval(e Expr) Expr {
	return e.Rewrite(func(x *Sym) (Expr, bool) {
		v, ok := m[x.rank]
		return Int(v), ok && x.kind == KindVar
	})
}

// Solve looks for values that satisfy all of f, preferring small ones and fixing
// lower ranks first. A model that it returns has been checked by evaluation.
func (p *Prover) Solve(f *Facts) (Model, bool) {
	// Elimination finds the smallest values, but is run anew for each variable.
	const fewVariables = 8
	vars := f.Vars()
	slices.SortFunc(vars, (*Sym).cmp)
	p.begin(4 * questionSteps)
	if len(vars) > fewVariables {
		if m := p.smallSample(f, vars); m != nil && f.Map(m.Eval) == nil {
			return m, true
		}
		p.begin(questionSteps / 2) // what has no sample mostly has no model
	}
	s := &system{}
	s.addAll(f)
	m := Model{}
	if !p.assign(s, vars, m, maxSplits) || f.Map(m.Eval) != nil {
		return nil, false
	}
	return m, true
}

// smallSample moves the variables from zero as far as the facts need, or returns nil.
func (p *Prover) smallSample(f *Facts, vars []*Sym) Model {
	var s sample
	defer func() { p.table.work += s.steps() }()
	for _, x := range vars {
		s.set(x, 0)
	}
	if s.follow(f); len(s.missed) > 0 {
		return nil
	}
	m := Model{}
	for _, x := range vars {
		if v := s.get(x); v != 0 {
			// It may have moved for a case that a later fact has ruled out.
			if s.set(x, 0); s.firstBroken(f, x.mask) != nil {
				s.set(x, v)
			}
		}
		m[x.rank] = s.get(x)
	}
	return m
}

// assign settles the open cases and then the variables, backtracking over both.
func (p *Prover) assign(s *system, vars []*Sym, m Model, splits int) bool {
	if p.spent() || p.linear(s, Int(-1)) {
		return false
	}
	if on, ok := s.nextSplit(Expr{}); ok && splits > 0 {
		return p.assign(s.given(on), vars, m, splits-1) || p.assign(s.given(on.Not()), vars, m, splits-1)
	}
	if len(vars) == 0 {
		return true
	}
	x := vars[0]
	for _, v := range p.candidates(s, x) {
		if m[x.rank] = v; p.assign(s.subst(x, Int(v)), vars[1:], m, splits) {
			return true
		}
	}
	return false
}

// candidates returns the values of x worth trying: those nearest zero, those where
// a nonlinear fact begins to hold, and the ends of its range.
func (p *Prover) candidates(s *system, x *Sym) []int64 {
	r := p.rangeOf(s, x.Expr(), false).Meet(Interval{-1 << 62, 1 << 62})
	if r.Lo > r.Hi {
		return nil
	}
	near := min(max(0, r.Lo), r.Hi)
	values := []int64{near, near + 1, near - 1, near + 2, near + 3}
	for _, row := range s.rows {
		if vars := row.Vars(); len(vars) == 1 && vars[0].hash == x.hash {
			values = append(values, thresholds(row, x, r)...)
		}
	}
	values = append(values, r.Hi, r.Lo, r.Hi-1, r.Lo/2+r.Hi/2)
	var out []int64
	for _, v := range values {
		if r.Lo <= v && v <= r.Hi && !slices.Contains(out, v) {
			out = append(out, v)
		}
	}
	return out
}

// thresholds returns points of r at which a row in x alone begins or ceases to hold.
func thresholds(row Expr, x *Sym, r Interval) []int64 {
	holds := func(v int64) bool { return row.Subst(x, Int(v)).Interval().Lo >= 0 }
	points := []int64{r.Lo, r.Hi}
	if row.Find(func(s *Sym) bool { return s.kind != KindVar }) == nil {
		points = turningPoints(row.Coeffs(x), r)
	} else if row.Find((*Sym).nonlinear) != nil {
		points[1] = min(r.Hi, r.Lo+maxCases)
	}
	var out []int64
	for i := 1; i < len(points); i++ {
		if lo, hi := points[i-1], points[i]; holds(lo) != holds(hi) {
			v := firstChange(lo, hi, holds)
			out = append(out, v, v-1)
		}
	}
	return out
}
