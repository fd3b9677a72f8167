package induction

import (
	"dspcheck/cr"
	"dspcheck/regions/internal/formula"
)

// ring solves an index that moves by one and starts again at a limit.
func (g *guesser) ring(v *Variable, next cr.Expr) (cr.Expr, bool) {
	x := next.Find(formula.IsChoice)
	if x == nil || next.Mentions(g.Counter.Sym()) {
		return zero, false
	}
	on, _, _, _ := x.Branches()
	moved, again := next.Given(on), next.Given(on.Not())
	if !moved.Mentions(v.Sym.Sym()) {
		on, moved, again = on.Not(), again, moved
	}
	step := moved.Sub(v.Sym)
	slope, rest, affine := on.E.Affine(v.Sym.Sym())
	if again.Rank() >= g.k || !affine || on.Rel == cr.Zero || !step.Mul(step).Is(1) || !slope.Mul(slope).Is(1) {
		return zero, false
	}
	end := rest.Mul(slope).Neg() // the position from which it starts again
	if on.Rel == cr.NonNegative {
		if !slope.Mul(step).Is(-1) {
			// It moves away from the limit, and so never starts again.
			return zero, false
		}
		end = end.Add(step)
	}
	period, done := end.Sub(again).Mul(step).Plus(1), v.Init.Sub(again).Mul(step)
	if !g.prover.Holds(g.Entry, cr.GE(done, zero)) || !g.prover.Holds(g.Entry, cr.LT(done, period)) {
		return zero, false
	}
	return again.Add(step.Mul(cr.Mod(done.Add(g.Counter), period))), true
}

// laps solves a variable that takes another step each time that a ring comes round.
func (g *guesser) laps(v *Variable, next cr.Expr) (cr.Expr, bool) {
	k, step := g.Counter.Sym(), next.Sub(v.Sym)
	x := step.Find(formula.IsChoice)
	if x == nil || step.Rank() > g.k {
		return zero, false
	}
	on, _, _, _ := x.Branches()
	a, b := step.Given(on), step.Given(on.Not())
	lap := on.E.Find(func(s *cr.Sym) bool { return s.Kind() == cr.KindFloor && s.Rank() == g.k })
	if lap == nil || a.Mentions(k) || b.Mentions(k) {
		return zero, false
	}
	for _, done := range []cr.Expr{lap.Expr(), lap.Expr().Subst(k, g.Counter.Plus(-1))} {
		for _, steps := range [][2]cr.Expr{{a, b}, {b, a}} {
			total := steps[0].Mul(g.Counter).Add(steps[1].Sub(steps[0]).Mul(done))
			if g.prover.Holds(g.facts, cr.EQ(total.Subst(k, g.Counter.Plus(1)).Sub(total), step)) {
				return v.Init.Add(total).Sub(g.prover.Simplify(g.Entry, total.Subst(k, zero))), true
			}
		}
	}
	return zero, false
}
