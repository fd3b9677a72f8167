package cr

// This file holds the rules for goals that products of facts do not settle.

// byMultiples finds a power that a lower power divides, and writes it as a multiple
// of that. It is why the blocks of an FFT stage tile the whole transform.
func (p *Prover) byMultiples(s *system, goal Expr, splits int) bool {
	var powers []*Sym
	s.find(goal, func(x *Sym) bool {
		if x.kind == KindPow && x.args[0].Interval().Lo >= 1 {
			powers = appendNew(powers, x.self[:])
		}
		return len(powers) == maxPowers
	})
	for _, high := range powers {
		for _, low := range powers {
			base, gap := high.args[0], high.args[1].Sub(low.args[1])
			if high == low || !base.Equal(low.args[0]) || low.mentions(high) || p.spent() {
				continue
			}
			const maxGap = 4
			if least := p.rangeOf(s, gap, false).Lo; least >= 0 && p.linear(s, low.args[1]) {
				v := low.Expr().Mul(Pow(base, Int(min(least, maxGap)))).Mul(p.fresh(Interval{1, NoMax}))
				return p.prove(s.subst(high, v), goal.Subst(high, v), splits-1)
			}
		}
	}
	return false
}

// smallCase finds a variable with few values that stands in an exponent, a
// factorial or a divisor. Trying each makes those constant, and the word size
// limits their number whatever the trip counts are.
func (p *Prover) smallCase(s *system, goal Expr) (*Sym, Interval) {
	for _, x := range s.lastArguments(goal, KindPow, KindFactorial, KindFloor) {
		if p.spent() {
			break
		}
		if r := p.rangeOf(s, x.Expr(), true); r.Finite() && addEnds(r.Hi, -r.Lo) < maxCases {
			return x, r
		}
	}
	return nil, Interval{}
}

func (p *Prover) enumerate(s *system, goal Expr, x *Sym, r Interval, splits int) bool {
	for v := r.Hi; v >= r.Lo; v-- {
		if !p.prove(s.subst(x, Int(v)), goal.Subst(x, Int(v)), splits-1) {
			return false
		}
	}
	return true
}

// byBounds proves a nonlinear goal by replacing its greatest symbol with a bound.
func (p *Prover) byBounds(s *system, goal Expr) bool {
	if goal.IsConst() || goal.Linear() && goal.Find((*Sym).nonlinear) == nil || p.spent() {
		return false
	}
	b := bounder{p: p, s: s, untyped: NoMax}
	for _, worst := range b.step(goal.numerator().Neg()) {
		if next := worst.Neg(); p.linear(s, next) || p.byBounds(s, next) {
			return true
		}
	}
	return false
}
