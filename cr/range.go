package cr

// measure is the variable whose range rangeOf reads off.
var measure = Var("", NoMax, whole)

// rangeOf returns constant limits on e that follow linearly from s. They are
// crossed if s is contradictory.
func (p *Prover) rangeOf(s *system, e Expr, shallow bool) Interval {
	link := measure.Sub(e).numerator()
	x := &expansion{p: p, s: s, untyped: NoMax, withWide: true, shallow: shallow}
	x.rows = append(append(p.room(), link, link.Neg()), s.rows...)
	defer x.release()
	x.run()
	x.multiply()
	p.table.load(x.rows)
	col := p.table.column(measure.terms[0].m)
	if p.table.project(col); p.table.empty {
		return Interval{1, 0}
	}
	r := e.Interval()
	for _, row := range p.table.rows {
		if row.coef[col] > 0 {
			r.Lo = max(r.Lo, row.c.neg().interval().Lo)
		} else {
			r.Hi = min(r.Hi, row.c.interval().Hi)
		}
	}
	return r
}

// Range returns constant limits on e under f.
func (p *Prover) Range(f *Facts, e Expr) Interval {
	if e.Rank() == 0 {
		return e.Interval()
	}
	if !e.alwaysInteger() {
		return p.Range(f, e.numerator()).over(e.den)
	}
	p.begin(questionSteps)
	s := f.bounding(e, 0)
	r := p.rangeByCases(s, e, 5)
	if r.Lo < r.Hi && (!e.Linear() || e.Find((*Sym).nonlinear) != nil) {
		// Products of facts miss where a polynomial turns.
		b := bounder{p: p, s: s, untyped: NoMax}
		p.begin(questionSteps / 8)
		for _, hi := range b.upper(e, 0) {
			r.Hi = min(r.Hi, hi.Interval().Hi)
		}
		p.begin(questionSteps / 8)
		for _, lo := range b.upper(e.Neg(), 0) {
			r.Lo = max(r.Lo, lo.Neg().Interval().Lo)
		}
	}
	return r
}

func (p *Prover) rangeByCases(s *system, e Expr, splits int) Interval {
	x := e.Find((*Sym).isChoice)
	if x == nil {
		x, splits = s.find(e, (*Sym).isChoice), min(splits, 2)
	}
	if x == nil || splits == 0 || p.spent() {
		return p.rangeOf(s, e, false)
	}
	on, _, _, _ := x.Branches()
	p.table.work += 2 * (len(s.rows) + len(s.forks))
	a := p.rangeByCases(s.given(on), e.Given(on), splits-1)
	b := p.rangeByCases(s.given(on.Not()), e.Given(on.Not()), splits-1)
	switch {
	case a.Lo > a.Hi:
		return b
	case b.Lo > b.Hi:
		return a
	}
	return a.Union(b)
}
