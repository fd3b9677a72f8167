package engine

import (
	"slices"

	"dspcheck/cr"
)

// boundChains gives each variable its min and max chain: the sums of its least
// and its greatest step. One variable's chain may bound another's step.
func (g *guesser) boundChains(open []*carried) {
	type side struct {
		v    *carried
		sign int64
	}
	var todo []side
	for _, v := range open {
		todo = append(todo, side{v, 1}, side{v, -1})
	}
	for n := -1; n != len(todo); {
		n = len(todo)
		todo = slices.DeleteFunc(todo, func(s side) bool {
			return g.boundChain(s.v.sym.Times(s.sign), g.next[s.v].Sub(s.v.sym).Times(s.sign))
		})
		if len(open) == 1 {
			break
		}
	}
	for _, s := range todo {
		if s.v.role == length {
			g.boundGeometric(s.v, s.sign)
		}
	}
}

// boundGeometric claims a chain for a variable that may be multiplied: the
// recurrence with the extreme factor and the extreme addend of all its cases.
func (g *guesser) boundGeometric(v *carried, sign int64) {
	x, budget := v.sym.Sym(), maxArms
	var factors, addends []cr.Expr
	g.eachArm(g.facts.And(cr.GE(v.sym, zero)), g.next[v], &budget, func(f *cr.Facts, arm cr.Expr) {
		if end, ok := g.prover.Upper(f, arm.Times(sign), x.Rank()); ok && !g.tired() {
			a, b, affine := end.Affine(x)
			if b, ok = g.prover.Upper(f, b, g.k-1); ok && affine && a.IsConst() {
				factors, addends = append(factors, a), append(addends, b)
			}
		}
	})
	if len(factors) == 0 {
		return
	}
	a, b := factors[0], addends[0]
	for i := range factors {
		a, b = cr.Max(a, factors[i]), cr.Max(b, addends[i])
	}
	if a.Times(sign).Interval().Lo < 2 {
		return
	}
	if form, ok := cr.Recur(x, g.atStart(v.sym), a.Mul(v.sym).Add(b).Times(sign), g.counter.Sym()); ok {
		g.propose(form.Sub(v.sym).Times(sign))
	}
}

// boundChain claims an upper chain for x, which gains step in each iteration.
func (g *guesser) boundChain(x, step cr.Expr) bool {
	if g.tired() && step.Rank() > g.k {
		return false
	}
	most, ok := g.prover.Upper(g.assuming(), step, g.k)
	if !ok || enormous(most) {
		return false
	}
	total, ok := cr.Sum(g.simplify(g.facts, most), g.counter.Sym())
	if !ok {
		if most, ok = g.prover.Upper(g.assuming(), step, g.k-1); !ok {
			return false
		}
		total = most.Mul(g.counter)
	}
	g.claim(claim{Cond: cr.LE(x, g.atStart(x).Add(total))})
	return true
}

// enormous reports whether a bound comes from the end of a 32-bit type.
func enormous(x cr.Expr) bool {
	const large = 1 << 30
	huge := func(c cr.Expr) bool { r := c.Interval(); return r.Lo >= large || r.Hi <= -large }
	for coef, m := range x.Terms() {
		if huge(coef) {
			return true
		}
		if s := m.Find(IsChoice); s != nil {
			if _, a, b, _ := s.Branches(); enormous(a) || enormous(b) {
				return true
			}
		}
	}
	return huge(x.Offset())
}
